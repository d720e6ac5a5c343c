import { deploy, files, server } from 'fig-deploy';

/** Of every 100 operations, 99 check a file and one runs a command. */
export default deploy(() => {
  for (let i = 0; i < Number(process.env.OPERATIONS); i++) {
    const path = `/home/deploy/scale/${i}`;
    if (i % 100 === 50) server.shell({ commands: ['true'] });
    else if (i % 3 === 0) files.directory({ path, mode: '750' });
    else if (i % 3 === 1) files.put({ content: `file ${i}\n`, dest: path, mode: '640' });
    else files.line({ path, line: `line ${i}` });
  }
});
