// The first run logs in as the account that your provider set up. Change it to an admin for the second.
export const servers = [['server1.example.com', { ssh_user: 'root' }]];
