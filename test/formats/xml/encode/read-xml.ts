import { python } from '../../../support/outside-tools.js';

const SCRIPT = `
import json, sys, xml.etree.ElementTree as ET
local = lambda name: name.split('}')[-1]
def tree(e):
    node = {local(k): v for k, v in e.attrib.items()}
    if local(e.tag) == 'Data' or len(e) == 0: node['text'] = ''.join(e.itertext())
    for child in e: node.setdefault(local(child.tag), []).append(tree(child))
    return node
print(json.dumps(tree(ET.parse(sys.argv[1]).getroot())))
`;

/** A file as Python's XML parser reads it: attributes and lists of children by their local names, and `text`. */
export const readXml = (path: string) => python(SCRIPT, path);

/** The texts of an element's children, by name. */
export const texts = (node) => Object.fromEntries(Object.entries(node).map(([name, [child]]) => [name, child.text]));
