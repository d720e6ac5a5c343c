import type { ConfigOptions } from 'fig-deploy';
import './lib/extension.ts';

export const config: ConfigOptions = { PARALLEL: 2, REQUIRE_FIG_DEPLOY_VERSION: '>=0.1' };
