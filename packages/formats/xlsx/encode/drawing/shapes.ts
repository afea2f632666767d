import { element, NAMESPACES } from '../markup.js';
import { type Box, emu } from './anchor.js';

const extent = ({ width, height }: Box): string =>
  `<a:off x="0" y="0"/>${element('a:ext', { cx: emu(width), cy: emu(height) })}`;

/** `id` is unique in the drawing. */
export function pictureXml(box: Box, id: number, relationship: string): string {
  const identity = element('xdr:cNvPr', { id, name: `Picture ${id}`, descr: box.altText });
  return element(
    'xdr:pic',
    {},
    element('xdr:nvPicPr', {}, identity, '<xdr:cNvPicPr><a:picLocks noChangeAspect="1"/></xdr:cNvPicPr>'),
    element('xdr:blipFill', {}, element('a:blip', { 'r:embed': relationship }), '<a:stretch><a:fillRect/></a:stretch>'),
    element('xdr:spPr', {}, element('a:xfrm', {}, extent(box)), '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'),
  );
}

export function chartFrameXml(box: Box, id: number, relationship: string): string {
  const identity = element('xdr:cNvPr', { id, name: `Chart ${id}`, descr: box.altText });
  const chart = element('c:chart', { 'xmlns:c': NAMESPACES.chart, 'r:id': relationship });
  return element(
    'xdr:graphicFrame',
    { macro: '' },
    element('xdr:nvGraphicFramePr', {}, identity, '<xdr:cNvGraphicFramePr/>'),
    element('xdr:xfrm', {}, extent(box)),
    element('a:graphic', {}, element('a:graphicData', { uri: NAMESPACES.chart }, chart)),
  );
}
