export const app_port = 8000;
