#!/usr/bin/env node
import { VERSION } from './version.ts';

const argv = process.argv.slice(2);
if (argv.length === 1 && argv[0] === '--version') console.log(VERSION);
else import('./main.ts').then(({ main }) => main(argv));
