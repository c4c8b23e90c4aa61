import { defineRule } from '../define-rule.js';
import { PACKAGE_MODULES } from './transfers.js';

export default defineRule({
  id: 'unverified-package',
  description: 'Packages are installed with their signatures and certificates checked',
  severity: 'warning',
  on: ['task'],
  inspect(context, view) {
    if (!view.is(PACKAGE_MODULES) && !view.is(/^(yum|apt|zypper)_repository$/)) return;
    const on = [
      'disable_gpg_check',
      'allow_unauthenticated',
      'ignore_checksums',
      ...(view.module === 'apt' ? ['force'] : []),
    ].find((key) => view.flag(key) === true);
    const key = on ?? ['validate_certs', 'gpgcheck', 'sslverify'].find((each) => view.flag(each) === false);
    if (key)
      context.report(`${key} turns off a check of where the package comes from.`, {
        line: view.lineOf(key),
        about: [key],
      });
    else if (view.text('name', 'deb').startsWith('http://')) context.report('The package comes over plain HTTP.');
  },
});
