import { deploy, files } from 'fig-deploy';

export default deploy(
  {
    description: 'Write a token file',
    args: {
      path: { type: 'string', positional: true },
      fileMode: { type: 'string', choices: ['600', '640'], default: '600' },
      copies: { type: 'number', default: 1 },
      loud: { type: 'boolean' },
      token: { type: 'secret', required: true },
    },
  },
  ({ args }) => {
    const line = `${args.token}${args.loud ? '!' : ''}\n`;
    files.put({ content: line.repeat(args.copies), dest: args.path, mode: args.fileMode });
  },
);
