import { arg, fact, sh } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';

const ANSWERS = ['same', 'other', 'hidden', 'none'] as const;

/**
 * Whether the client's config holds a login for a registry, and whether it is this one. It is `hidden` if a credential
 * helper keeps it, or the registry gave a token for it. Nothing stored leaves the host.
 */
export const DockerLogin = fact({
  name: 'docker.DockerLogin',
  args: { server: arg.name(), auth: arg.secret().default('') },
  dependsOn: ['containers/login', '/root/.docker', '/home'],
  command: ({ server, auth }) => sh`file=\${DOCKER_CONFIG:-$HOME/.docker}/config.json
[ -e "$file" ] || { echo none; exit; }
config=$(tr -d ' \t\r\n' <"$file") || exit
key=${`"${server}":{`}
case $config in
  *"$key"${`"auth":"${auth}"`}*) echo same ;;
  *"$key"*)
    entry=\${config#*"$key"}
    case \${entry%%\}*} in *'"identitytoken"'*) echo hidden ;; *'"auth"'*) echo other ;; *) echo hidden ;; esac ;;
  *${`"https://${server}":{`}* | *${`"http://${server}":{`}*) echo other ;;
  *${`"${server}":"`}* | *'"credsStore"'*) echo ${auth ? 'hidden' : 'none'} ;;
  *) echo none ;;
esac`,
  process(lines): (typeof ANSWERS)[number] {
    const answer = ANSWERS.find((answer) => answer === lines.join('\n'));
    if (!answer) throw unknownLine('docker', lines.join('\n'));
    return answer;
  },
});
