import { arg, fact, sh } from '@fig-deploy/core';

/** Whether the client's config holds a login for a registry, and whether it is this one. Nothing stored leaves the host. */
export const DockerLogin = fact({
  name: 'docker.DockerLogin',
  args: { server: arg.name(), auth: arg.secret().default('') },
  command: ({ server, auth }) => sh`file=\${DOCKER_CONFIG:-$HOME/.docker}/config.json
[ -e "$file" ] || exit 0
config=$(tr -d ' \t\r\n' <"$file") || exit
case $config in
  *${`"${server}":{"auth":"${auth}"`}*) echo same ;;
  *${`"${server}":{`}*) echo other ;;
esac`,
  process: ([answer]): 'same' | 'other' | 'none' => (answer === 'same' || answer === 'other' ? answer : 'none'),
});
