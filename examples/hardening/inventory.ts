// The first run logs in as the account that your provider set up. If that is root, change it to an admin afterwards.
export const servers = [['server1.example.com', { ssh_user: 'root' }]];
