export const port = 8080;
export const features = ['gzip', 'cache'];
