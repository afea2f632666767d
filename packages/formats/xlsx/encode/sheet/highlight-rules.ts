import { type ConditionalRule, type Style, toAddress } from '../../../../sheet/index.js';
import { type Attributes, whenFalse, whenTrue, xstring } from '../markup.js';
import { comparisonParts, quoted, type RuleSite, ruleFormula } from './rule-formulas.js';

type HighlightRule = Extract<ConditionalRule, { style: Style }>;
/** The attributes of a `<cfRule>`, and its formulas. Excel evaluates these even where the type says it all. */
type Test = [attributes: Attributes, ...formulas: string[]];

function textTest(rule: Extract<HighlightRule, { type: 'text' }>, cell: string): Test {
  const text = rule.contains ?? rule.notContains ?? rule.startsWith ?? rule.endsWith ?? '';
  const named = (type: string, operator = type): Attributes => ({ type, operator, text: xstring(text) });
  // SEARCH knows wildcards, and the user's text is only itself.
  const missing = `ISERROR(SEARCH(${quoted(text.replace(/[*?~]/g, '~$&'))},${cell}))`;
  if (rule.contains !== undefined) return [named('containsText'), `NOT(${missing})`];
  if (rule.notContains !== undefined) return [named('notContainsText', 'notContains'), missing];
  const [type, end] = rule.startsWith === undefined ? ['endsWith', 'RIGHT'] : ['beginsWith', 'LEFT'];
  return [named(type), `${end}(${cell},LEN(${quoted(text)}))=${quoted(text)}`];
}

export function highlightTest(rule: HighlightRule, site: RuleSite): Test {
  const cell = toAddress(site.range.top, site.range.left);
  switch (rule.type) {
    case 'cell': {
      const { operator, formulas } = comparisonParts(rule, site);
      return [{ type: 'cellIs', operator }, ...formulas];
    }
    case 'text':
      return textTest(rule, cell);
    case 'formula':
      return [{ type: 'expression' }, ruleFormula(rule.formula, site)];
    case 'top':
    case 'bottom': {
      const { type, count, percent } = rule;
      return [
        { type: 'top10', percent: whenTrue(percent), bottom: whenTrue(type === 'bottom'), rank: count ?? percent },
      ];
    }
    case 'aboveAverage':
    case 'belowAverage':
      return [{ type: 'aboveAverage', aboveAverage: whenFalse(rule.type === 'aboveAverage') }];
    case 'duplicate':
    case 'unique':
      return [{ type: `${rule.type}Values` }];
    case 'blank':
      return [{ type: 'containsBlanks' }, `LEN(TRIM(${cell}))=0`];
    case 'notBlank':
      return [{ type: 'notContainsBlanks' }, `LEN(TRIM(${cell}))>0`];
    case 'error':
      return [{ type: 'containsErrors' }, `ISERROR(${cell})`];
    case 'notError':
      return [{ type: 'notContainsErrors' }, `NOT(ISERROR(${cell}))`];
  }
}
