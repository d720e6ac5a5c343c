import { deploy, flushHandlers } from 'fig-deploy';
import { balancer } from './balancer.ts';
import { webserver } from './webserver.ts';

export const config = { SUDO: true };

export default deploy(({ host }) => {
  if (host.groups.includes('balancers')) balancer();
  flushHandlers();
  if (host.groups.includes('webservers')) webserver();
});
