// Every host is this machine, and has a folder of its own under out/.
const local = { connect_to: '@local' };

export const web = [
  ['web1', local],
  ['web2', { ...local, port: 8082 }],
  ['web3', local],
];

export const balancers = { hosts: [['lb', local]], data: { port: 80 } };
