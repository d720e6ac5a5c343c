import { deploy, files } from 'fig-deploy';

export default deploy(({ host }) => {
  files.put({ content: `${host.data.db_password}\n`, dest: 'out/password', mode: '600' });
  files.put({ src: 'tls.key', dest: 'out/tls.key', mode: '600' });
});
