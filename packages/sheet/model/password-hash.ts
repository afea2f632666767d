import type { Protection } from './settings.js';

/** The 16-bit verifier of a protected sheet's password: MS-OFFCRYPTO 2.3.7.1. */
export function passwordHash(password: string): number {
  let hash = 0;
  for (let i = password.length - 1; i >= -1; i--) {
    const unit = i < 0 ? password.length : password.charCodeAt(i);
    // A character counts as its low byte, or its high byte where that is zero. The length comes last.
    hash = (((hash >> 14) & 1) | ((hash << 1) & 0x7fff)) ^ (unit & 0xff || unit >> 8);
  }
  return hash ^ 0xce4b;
}

/** What a file stores of a protection's password, if it has one. */
export function protectionHash(protection: Protection): number | undefined {
  return protection.password ? passwordHash(protection.password) : protection.passwordHash;
}
