import { fileURLToPath } from 'node:url';
import { findManifest } from '../load/requirements.ts';

const INVENTORY = `// Each named export is a group of hosts.
export const local = ['@local'];

// export const webservers = ['web1.example.com', ['web2.example.com', { ssh_user: 'admin', ssh_port: 2222 }]];
`;

const CONFIG = `import type { ConfigOptions } from 'fig-deploy';

export const config: ConfigOptions = {
  // Two runs on one host take turns.
  LOCK: true,
};
`;

const DEPLOY = `import { deploy, facts, files } from 'fig-deploy';

// The default export runs once for each host.
export default deploy(
  {
    description: 'Write a greeting',
    // Defaults for host.data. The inventory and --data win over them.
    data: { greeting: 'Hello', folder: 'out' },
  },
  async ({ host }) => {
    const hostname = await host.getFact(facts.server.Hostname);

    files.directory({ name: 'Create the folder', path: host.data.folder, mode: '755' });
    files.template({
      name: 'Write the greeting',
      src: 'templates/greeting.txt.j2',
      dest: \`\${host.data.folder}/greeting.txt\`,
      mode: '644',
      data: { greeting: host.data.greeting, hostname },
    });
  },
);
`;

/** The files of a new project in `folder`, by name. */
export function starterFiles(folder: string): Record<string, string> {
  const running = fileURLToPath(new URL('index.d.ts', import.meta.url));
  const compilerOptions = {
    target: 'ES2023',
    module: 'NodeNext',
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    // Without a copy of its own, the project takes its types from the one that made it.
    paths: findManifest('fig-deploy', folder)
      ? undefined
      : { 'fig-deploy': ['./node_modules/fig-deploy/dist/index.d.ts', running] },
  };
  return {
    'inventory.ts': INVENTORY,
    'deploy.ts': DEPLOY,
    'config.ts': CONFIG,
    'templates/greeting.txt.j2': '{{ greeting }} from {{ hostname }}.\n',
    'package.json': `${JSON.stringify({ private: true, type: 'module' }, null, 2)}\n`,
    'tsconfig.json': `${JSON.stringify({ compilerOptions }, null, 2)}\n`,
    '.gitignore': 'node_modules/\nout/\n',
  };
}
