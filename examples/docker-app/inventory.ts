export const servers = {
  hosts: ['app.example.com'],
  data: { http_port: 80 },
};
