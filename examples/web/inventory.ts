export const balancers = ['lb1.example.com'];
export const webservers = ['web1.example.com', 'web2.example.com'];
