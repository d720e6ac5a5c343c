import { crontab, deploy } from 'fig-deploy';

export default deploy(({ host }) => {
  const backup = String(host.data.backup ?? 'backup --all');
  crontab.crontab({ cronName: 'nightly backup', command: backup, minute: 30, hour: 2 });
  crontab.crontab({ cronName: 'stamp', command: 'date +%F >/tmp/stamp', specialTime: '@daily' });
  crontab.crontab({ command: 'tidy', minute: [0, 30] });
});
