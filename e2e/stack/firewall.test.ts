import { describe } from 'vitest';
import { hasDocker } from '../support/index.ts';
import { firewallTests } from './firewall-tests.ts';

describe.skipIf(!hasDocker())('firewalls', () => firewallTests('tools'));
