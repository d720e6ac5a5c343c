// Profiles: a machine joins one by its host name.
export const work = { match: { hostname: ['corp-*'] }, data: { email: 'me@corp.example' } };

// Platforms.
export const mac = { match: { platform: 'darwin' }, data: { credential_helper: 'osxkeychain' } };
export const linux = { match: { platform: 'linux' }, data: { credential_helper: 'cache' } };
