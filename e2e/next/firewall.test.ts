import { describe } from 'vitest';
import { firewallTests } from '../stack/firewall-tests.ts';
import { hasDocker } from '../support/index.ts';

describe.skipIf(!hasDocker())('firewalls', () => firewallTests('sid-tools'));
