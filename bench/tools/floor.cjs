// The least that any Node program must do to run a command as root on these hosts: start, connect, `sudo sh`, `true`.
// It is plain CommonJS so that it pays for no loader.
const { readFileSync } = require('node:fs');
const { Client } = require('ssh2');

// fig-deploy's first choices, which are also the cheapest.
const algorithms = { kex: ['curve25519-sha256'], cipher: ['aes128-gcm@openssh.com'], serverHostKey: ['ssh-ed25519'] };

const hosts = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const privateKey = readFileSync(hosts[0].ssh_key);

let unanswered = hosts.length;
process.exitCode = 1;

// As many at once as fig-deploy's PARALLEL: thousands would overrun the servers' MaxStartups.
const waiting = hosts.splice(100);
hosts.forEach(connect);

function connect({ ssh_hostname: host, ssh_port: port, ssh_user: username }) {
  const client = new Client();
  client.on('ready', () => {
    client.exec('sudo -n sh', (error, shell) => {
      if (error) throw error;
      shell.once('data', () => {
        if (--unanswered === 0) process.exit(0);
        if (waiting.length > 0) connect(waiting.pop());
      });
      shell.write('true && echo done\n');
    });
  });
  client.connect({ host, port, username, privateKey, algorithms, authHandler: ['publickey'], readyTimeout: 120_000 });
  client.setNoDelay(true);
}
