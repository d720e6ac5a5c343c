import { arg, deploy, files, operation, sh } from 'fig-deploy';

export const withSchema = operation({
  name: 'app.withSchema',
  args: { verify: arg.string() },
  async *plan({ verify }) {
    yield sh`echo schema ${verify} >>out/verify`;
  },
});

export const withSwitch = operation({
  name: 'app.withSwitch',
  args: { verify: arg.boolean().default(true) },
  async *plan({ verify }) {
    yield sh`echo switch ${String(verify)} >>out/verify`;
  },
});

export const withoutSchema = operation({
  name: 'app.withoutSchema',
  async *plan({ verify }: { verify: string | boolean }) {
    yield sh`echo plain ${String(verify)} >>out/verify`;
  },
});

const part = deploy({ args: { verify: { type: 'string' } } }, ({ args }) => {
  withSchema({ verify: `part-${args.verify}` });
});

export default deploy(() => {
  files.directory({ path: 'out' });
  withSchema({ verify: 'sha256' });
  withSwitch({ verify: false });
  withSwitch({});
  withoutSchema({ verify: 'gpg' });
  withoutSchema({ verify: true });
  withoutSchema({ verify: false });
  part({ verify: 'md5' });
});
