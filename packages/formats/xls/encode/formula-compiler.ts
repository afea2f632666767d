import {
  type FormulaNode,
  type FormulaToken,
  functionNamed,
  type OperandClass,
  parseFormula,
  type SheetToken,
  sameName,
} from '../../../sheet/index.js';
import { concat, u8, u16, u32 } from './fields.js';
import { arrayValues, constantToken, NotCompilable, PTG, referenceFields } from './formula-operands.js';
import { laterFunctionKind } from './later-functions.js';
import type { LinkTable } from './link-table.js';

const CLASS_CODES = { R: 0x20, V: 0x40, A: 0x60 };
/** In the order of their codes, from PtgAdd. */
const BINARY = ['+', '-', '*', '/', '^', '&', '<', '<=', '=', '>=', '>', '<>', ' ', ',', ':'];
const PTG_ADD = 0x03;
const ON_REFERENCES = [' ', ',', ':'];
const UNARY: Readonly<Record<string, number>> = { '+': 0x12, '-': 0x13, '%': 0x14 };
/** The function whose first argument names the one to call. */
const USER_DEFINED = 255;
const MAX_ARGUMENTS = 30;
const MAX_TOKEN_BYTES = 1800;
/** Leaves room in the record for a name and the fixed fields. */
const MAX_BYTES = 7600;

/** A formula in BIFF8's reverse Polish tokens (rgce), and the values of its array constants (rgcb). */
export interface CompiledFormula {
  tokens: Buffer;
  extra: Buffer;
}

export interface FormulaSite {
  kind: 'cell' | 'array' | 'name';
  /** Absent for a global name. */
  sheet: string | undefined;
}

/**
 * Each operand's token says whether it is passed as a reference, a value or an array. `wanted` is what its place
 * takes, and `inArray` is whether values are worked out for whole ranges there, as in an array formula or SUMPRODUCT.
 */
function classCode(natural: OperandClass, wanted: OperandClass, inArray: boolean): number {
  if (wanted === 'R' && natural === 'R') return CLASS_CODES.R;
  return inArray || wanted === 'A' || (wanted === 'R' && natural === 'A') ? CLASS_CODES.A : CLASS_CODES.V;
}

class Compiler {
  readonly #site: FormulaSite;
  readonly #links: LinkTable;
  readonly #extra: Buffer[] = [];
  #volatile = false;

  constructor(site: FormulaSite, links: LinkTable) {
    this.#site = site;
    this.#links = links;
  }

  compile(root: FormulaNode): CompiledFormula {
    const { kind } = this.#site;
    const body = this.#node(root, kind === 'name' ? 'R' : 'V', kind !== 'cell');
    const tokens = this.#volatile ? concat(u8(PTG.Attr, 0x01, 0, 0), body) : body;
    const extra = Buffer.concat(this.#extra);
    if (tokens.length > MAX_TOKEN_BYTES || tokens.length + extra.length > MAX_BYTES)
      throw new NotCompilable('this length');
    return { tokens, extra };
  }

  #node(node: FormulaNode, wanted: OperandClass, inArray: boolean): Buffer {
    const operandsInArray = inArray || wanted === 'A';
    switch (node.kind) {
      case 'operand':
        return this.#operand(node.token, node.sheet, classCode('R', wanted, inArray));
      case 'missing':
        return u8(PTG.MissArg);
      case 'array':
        this.#extra.push(arrayValues(node.rows));
        return concat(u8(PTG.Array + classCode('A', wanted, inArray)), Buffer.alloc(7));
      case 'group':
        return concat(this.#node(node.inner, wanted, inArray), u8(PTG.Paren));
      case 'unary':
        if (!UNARY[node.operator]) throw new NotCompilable(`the operator ${node.operator}`);
        return concat(this.#node(node.operand, 'V', operandsInArray), u8(UNARY[node.operator]));
      case 'binary': {
        if (!ON_REFERENCES.includes(node.operator)) return this.#values(node, operandsInArray);
        const body = this.#references(node, inArray);
        return concat(u8(PTG.MemFunc + classCode('R', wanted, inArray)), u16(body.length), body);
      }
      case 'call':
        if (node.sheet) throw new NotCompilable(`the function ${node.sheet.text}${node.name}`);
        return this.#call(node.name.toUpperCase(), node.parameters, wanted, inArray);
      case 'apply':
        throw new NotCompilable('a call of a LAMBDA');
    }
  }

  /** A long chain such as `A1+A2+...` leans left, and is walked in a loop to spare the stack. */
  #values(root: FormulaNode, inArray: boolean): Buffer {
    const steps: { operator: string; right: FormulaNode }[] = [];
    let node = root;
    for (; node.kind === 'binary' && !ON_REFERENCES.includes(node.operator); node = node.left) steps.push(node);
    const parts = [this.#node(node, 'V', inArray)];
    for (const { operator, right } of steps.reverse()) {
      parts.push(this.#node(right, 'V', inArray), u8(PTG_ADD + BINARY.indexOf(operator)));
    }
    return Buffer.concat(parts);
  }

  #references(node: FormulaNode, inArray: boolean): Buffer {
    if (node.kind !== 'binary' || !ON_REFERENCES.includes(node.operator)) return this.#node(node, 'R', inArray);
    const operator = u8(PTG_ADD + BINARY.indexOf(node.operator));
    return concat(this.#references(node.left, inArray), this.#references(node.right, inArray), operator);
  }

  #operand(token: FormulaToken, prefix: SheetToken | undefined, code: number): Buffer {
    if (prefix?.sheets.length === 0) throw new NotCompilable('a reference to another workbook');
    const { kind, sheet } = this.#site;
    if (token.kind === 'name') return this.#name(token.text, prefix?.sheets[0] ?? sheet, code);
    if (token.kind !== 'reference') return constantToken(token);
    const fields = referenceFields(token.text, token.ends);
    const isCell = token.ends.length === 1;
    if (!prefix && kind !== 'name') return concat(u8((isCell ? PTG.Ref : PTG.Area) + code), fields);
    const sheets = prefix?.sheets ?? (sheet === undefined ? undefined : [sheet]);
    if (!sheets) throw new NotCompilable(`the reference ${token.text} without a sheet`);
    return concat(u8((isCell ? PTG.Ref3d : PTG.Area3d) + code), u16(this.#links.sheets(sheets)), fields);
  }

  /** A sheet's own name hides a global one. */
  #name(name: string, scope: string | undefined, code: number): Buffer {
    const sheet = this.#links.definition({ name, sheet: scope })?.sheet;
    const number = u32(this.#links.nameNumber({ name, sheet }));
    if (sheet === undefined || sameName(sheet, this.#site.sheet)) return concat(u8(PTG.Name + code), number);
    return concat(u8(PTG.NameX + code), u16(this.#links.sheets([sheet])), number);
  }

  #call(name: string, parameters: readonly FormulaNode[], wanted: OperandClass, inArray: boolean): Buffer {
    const known = functionNamed(name);
    const count = parameters.length + (known ? 0 : 1);
    if (count > MAX_ARGUMENTS) throw new NotCompilable(`${parameters.length} arguments for ${name}`);
    const callee = known ? u8() : this.#callee(name);
    const classes = known?.parameters ?? ['R'];
    const values = parameters.map((parameter, index) =>
      this.#node(parameter, classes[Math.min(index, classes.length - 1)], inArray || wanted === 'A'),
    );
    this.#volatile ||= known?.volatile ?? name === 'RANDBETWEEN';
    const code = classCode(known?.returns ?? 'V', wanted, inArray);
    const isFixed = known && known.minArguments === known.maxArguments;
    return concat(
      callee,
      ...values,
      isFixed ? u8(PTG.Func + code) : u8(PTG.FuncVar + code, count),
      u16(known?.id ?? USER_DEFINED),
    );
  }

  #callee(name: string): Buffer {
    const kind = laterFunctionKind(name);
    if (!kind) throw new NotCompilable(`the function ${name}`);
    if (kind === 'add-in') return concat(u8(PTG.NameX + CLASS_CODES.R), this.#links.addIn(name));
    return concat(
      u8(PTG.Name + CLASS_CODES.R),
      u32(this.#links.nameNumber({ name: `_xlfn.${name}`, isFunction: true })),
    );
  }
}

/** Compiles a formula without table references, or tells what in it XLS cannot hold. */
export function compileFormula(
  text: string,
  site: FormulaSite,
  links: LinkTable,
): CompiledFormula | { obstacle: string } {
  try {
    return new Compiler(site, links).compile(parseFormula(text));
  } catch (error) {
    if (error instanceof NotCompilable) return { obstacle: error.message };
    throw error;
  }
}
