import { deploy, files } from 'fig-deploy';

export default deploy(({ host }) => {
  const present = !host.data.remove;
  files.block({ path: 'out/hosts', content: ['10.0.0.1 db', '10.0.0.2 cache'], present });
  files.block({ path: 'out/hosts', content: '10.0.0.3 mail', marker: '# {mark} mail', present });
});
