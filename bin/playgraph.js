#!/usr/bin/env node
import { createRequire } from 'node:module';

// Requiring a bundle, unlike importing it, spares Node a search of all its text for exports.
createRequire(import.meta.url)(process.argv[2] === 'scan' ? '../dist/cli/main-scan.cjs' : '../dist/cli/main.cjs');
