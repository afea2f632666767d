import { loadDecoder } from '../../shared/index.js';

const NAMED: Readonly<Record<number, string>> = {
  0: 'windows-1252',
  367: 'windows-1252',
  1200: 'windows-1252',
  10000: 'macintosh',
  10006: 'macgreek',
  10007: 'maccyrillic',
  10029: 'maccenteuro',
  10079: 'maciceland',
  10081: 'macturkish',
  32768: 'macintosh',
  32769: 'windows-1252',
  65001: 'utf-8',
};

/** Decodes bytes of a Windows code page, or of `encoding` if that is given. */
export async function codePageDecoder(codePage: number, encoding?: string): Promise<(bytes: Buffer) => string> {
  const create = await loadDecoder(encoding ?? NAMED[codePage] ?? `cp${codePage}`);
  return (bytes) => {
    const decoder = create();
    return decoder.write(bytes) + (decoder.end() ?? '');
  };
}
