#!/usr/bin/env -S fig-deploy run
import { deploy, files, handler, server } from 'fig-deploy';

export default deploy(
  {
    description: 'Start a small Node.js project',
    args: {
      project: { type: 'string', positional: true, description: 'Its name, and the folder to make' },
      licence: { type: 'string', choices: ['MIT', 'Apache-2.0'], default: 'MIT', description: 'Its licence' },
      git: { type: 'boolean', default: true, description: 'Make it a git repository' },
    },
  },
  ({ args: { project, git } }) => {
    const initialise = handler('Start a git repository', () => {
      server.shell({ name: 'git init', commands: ['git init --quiet', 'git add .'], chdir: project, creates: '.git' });
    });

    // Files that exist are the user's by now.
    files.scaffold({
      name: 'Lay out the project',
      src: 'skeleton',
      dest: project,
      overwrite: false,
      notify: git ? initialise : [],
    });
  },
);
