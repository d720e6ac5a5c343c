export { decrypt } from './decrypt.ts';
export { createKey, encrypt, ownRecipients } from './encrypt.ts';
export { isEncrypted } from './format.ts';
export { keyFile, keyLines, readKeyFile } from './keys.ts';
export { askForPassphrasesWith, newPassphrase } from './passphrase.ts';
export { openVault, useVaultPasswordFile } from './vault.ts';
