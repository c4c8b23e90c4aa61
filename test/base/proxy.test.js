import { expect, test } from 'vitest';
import { proxyFor } from '../../src/base/http/proxy.js';

test.each([
  ['https://awx.corp.test', 'corp.test', false],
  ['https://awx.corp.test', '.corp.test', false],
  ['https://corp.test', '.corp.test', false],
  ['https://awx.corp.test.', 'other, *.CORP.test.', false],
  ['https://awxcorp.test', 'corp.test', true],
  ['https://awx.corp.test', 'corp.test:443', false],
  ['https://awx.corp.test:8443', 'corp.test:443', true],
  ['https://awx.corp.test', ', .', true],
  ['https://awx.corp.test', '*', false],
  ['https://10.1.2.3', '10.0.0.0/8', false],
  ['https://11.1.2.3', '10.0.0.0/8', true],
  ['https://10.1.2.3', '2.3,10.0.0.0/33,10.0.0.0/,::/0', true],
  ['https://10.1.2.3:8443', '10.1.2.3:8443', false],
  ['https://[fd00::1]', 'fd00::/8', false],
  ['https://[fd00::1]', 'fd00:0::1', false],
  ['https://[fd00::1]:8443', '[fd00::1]:8443', false],
  ['https://[fd00::1]', '[fd00::1]:8443', true],
])('%s with NO_PROXY=%s goes through the proxy: %s', (url, NO_PROXY, expected) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: 'proxy.test:3128', NO_PROXY }) !== undefined).toBe(expected);
});

test.each([
  [{ HTTPS_PROXY: 'proxy.test:3128' }, 'http://proxy.test:3128/'],
  [{ HTTPS_PROXY: 'http://upper.test', https_proxy: 'https://lower.test' }, 'https://lower.test/'],
  [{ https_proxy: '', ALL_PROXY: 'all.test' }, 'http://all.test/'],
  [{ HTTP_PROXY: 'plain.test' }, undefined],
])('%j chooses %s', (environment, expected) => {
  expect(proxyFor(new URL('https://awx.test'), environment)?.url.href).toBe(expected);
});

test('a proxy of another kind is refused without its password', () => {
  expect(() => proxyFor(new URL('https://awx.test'), { ALL_PROXY: 'socks5://me:canary@proxy.test' })).toThrow(
    /^The proxy for awx.test is not an http:\/\/ or https:\/\/ URL. Check ALL_PROXY, or set NO_PROXY.$/,
  );
});
