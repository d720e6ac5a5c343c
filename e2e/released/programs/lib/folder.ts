import { resolve } from 'node:path';
import type { Host } from 'fig-deploy';

export const folderOf = (host: Host): string => resolve('out', host.name);
