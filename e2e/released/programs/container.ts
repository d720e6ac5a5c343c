import { deploy, docker } from 'fig-deploy';

export default deploy(() => {
  docker.container({
    container: 'app',
    image: 'base:1',
    ports: ['127.0.0.1:8081:81', '127.0.0.1:8080:80'],
    volumes: 'data:/data',
    envVars: { MODE: 'live' },
    labels: { team: 'web' },
    restartPolicy: 'unless-stopped',
    command: 'sleep 999',
  });
});
