import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { deploy, files, task } from 'fig-deploy';

const HOME_FILES = fileURLToPath(new URL('home', import.meta.url));

export default deploy({ description: 'Set up my dotfiles', data: { email: 'me@home.example' } }, () => {
  task('Links', () => {
    for (const name of readdirSync(HOME_FILES)) {
      files.backup({ path: `~/.${name}` });
      files.link({ path: `~/.${name}`, target: `${HOME_FILES}/${name}` });
    }
  });

  task('Git', () => {
    files.template({ src: 'gitconfig.j2', dest: '~/.gitconfig', backup: true });
  });
});
