import { formatRange, mapReferences, type Validation } from '../../../../sheet/index.js';
import { element, whenTrue, xstring, xstringContent } from '../markup.js';
import { comparisonParts, quoted, type RuleSite, ruleFormula } from './rule-formulas.js';

/** A plain range as the source would move from cell to cell, which nobody means. */
function listSource(source: string, site: RuleSite): string {
  const formula = ruleFormula(source, site);
  if (/[$(]/.test(formula.replace(/^'.*'!/s, ''))) return formula;
  return mapReferences(formula, (ends) => ends.map((end) => ({ ...end, absoluteRow: true, absoluteColumn: true })));
}

function test(validation: Validation, site: RuleSite): { type?: string; operator?: string; formulas: string[] } {
  switch (validation.type) {
    case 'any':
      return { formulas: [] };
    case 'formula':
      return { type: 'custom', formulas: [ruleFormula(validation.formula, site)] };
    case 'list': {
      const { values = [], source } = validation;
      return { type: 'list', formulas: [source === undefined ? quoted(values.join()) : listSource(source, site)] };
    }
    case 'integer':
      return { type: 'whole', ...comparisonParts(validation, site) };
    case 'decimal':
    case 'textLength':
    case 'date':
    case 'time':
      return { type: validation.type, ...comparisonParts(validation, site, true) };
  }
}

export function validationXml(validation: Validation, site: RuleSite): string {
  const { type, operator, formulas } = test(validation, site);
  const prompt = typeof validation.prompt === 'string' ? { text: validation.prompt } : validation.prompt;
  const error = typeof validation.error === 'string' ? { text: validation.error } : validation.error || undefined;
  return element(
    'dataValidation',
    {
      type,
      errorStyle: error?.level,
      operator,
      allowBlank: validation.allowBlank ?? true,
      // Despite its name, this attribute hides the arrow.
      showDropDown: whenTrue(validation.type === 'list' && validation.dropDown === false),
      showInputMessage: true,
      showErrorMessage: validation.error !== false,
      errorTitle: xstring(error?.title),
      error: xstring(error?.text),
      promptTitle: xstring(prompt?.title),
      prompt: xstring(prompt?.text),
      sqref: formatRange(site.range),
    },
    ...formulas.map((formula, index) => element(`formula${index + 1}`, {}, xstringContent(formula))),
  );
}
