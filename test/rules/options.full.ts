import { describe, it } from 'vitest';
import { FORMATS } from '../../packages/rowcast/index.js';
import { expectNoneIgnored } from './option-cross.js';
import { TRIALS } from './option-samples.js';
import { sourcesOfEveryKind } from './option-sources.js';

describe.each(Object.entries(sourcesOfEveryKind()))('every option from %s', (kind, source) => {
  it.each(Object.keys(FORMATS))('is applied, refused or reported in %s', (format) =>
    expectNoneIgnored(kind, source, format, TRIALS),
  );
});
