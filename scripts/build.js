// Not tsdown's own command, which warns on Node 20 at every run.
import { build } from 'tsdown';

await build({ logLevel: 'warn' });
