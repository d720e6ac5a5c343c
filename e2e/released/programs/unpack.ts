import { deploy, files } from 'fig-deploy';

export default deploy(() => {
  files.unarchive({ src: 'app.tar.gz', dest: 'out/whole' });
  files.unarchive({ src: 'app.tar.gz', dest: 'out/stripped', extraOpts: '--strip-components=1' });
});
