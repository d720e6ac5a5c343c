import { deploy, files } from 'fig-deploy';

export default deploy(
  { args: { plan: { type: 'string', required: true }, markdown: { type: 'boolean' }, savePlan: { type: 'string' } } },
  ({ args }) => {
    files.put({ content: `${args.plan} ${args.markdown} ${args.savePlan}\n`, dest: 'out/options', mode: '644' });
  },
);
