import { deploy } from 'fig-deploy';
import { flag, nameplate } from './lib/extension.ts';

export default deploy(({ host }) => {
  flag({ flag: 'red' });
  flag({ name: 'Red again', flag: 'red' });
  flag({ flag: 'blue' });
  nameplate({ dir: `out/${host.name.replace('@box/', '')}` });
});
