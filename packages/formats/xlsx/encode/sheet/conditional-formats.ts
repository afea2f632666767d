import { type ConditionalRule, formatRange } from '../../../../sheet/index.js';
import { element, whenTrue, xstringContent } from '../markup.js';
import type { OverlayStyles } from '../styles/index.js';
import { highlightTest } from './highlight-rules.js';
import type { RuleSite } from './rule-formulas.js';
import { colorScaleXml, dataBarExtension, dataBarXml, iconSetXml } from './scale-rules.js';

/** Numbers one sheet's rules in the order that they come, and keeps what they add to its end. */
export class ConditionalFormats {
  readonly #styles: OverlayStyles;
  readonly #twins: string[] = [];
  #priority: number;

  constructor(styles: OverlayStyles, firstPriority = 1) {
    this.#styles = styles;
    this.#priority = firstPriority;
  }

  xml(rules: readonly ConditionalRule[], site: RuleSite): string {
    const content = rules.map((rule) => this.#ruleXml(rule, site, this.#priority++)).join('');
    return content && element('conditionalFormatting', { sqref: formatRange(site.range) }, content);
  }

  /** An `<ext>` for the sheet's `<extLst>`, or nothing. */
  extension(): string {
    return dataBarExtension(this.#twins);
  }

  #ruleXml(rule: ConditionalRule, site: RuleSite, priority: number): string {
    const scale = (content: string): string => element('cfRule', { type: rule.type, priority }, content);
    if (rule.type === 'colorScale') return scale(colorScaleXml(rule, site));
    if (rule.type === 'iconSet') return scale(iconSetXml(rule, site));
    if (rule.type === 'dataBar') {
      const { bar, twin } = dataBarXml(rule, site, priority);
      this.#twins.push(twin);
      return scale(bar);
    }
    const [attributes, ...formulas] = highlightTest(rule, site);
    return element(
      'cfRule',
      { ...attributes, dxfId: this.#styles.overlay(rule.style), priority, stopIfTrue: whenTrue(rule.stopIfTrue) },
      ...formulas.map((formula) => element('formula', {}, xstringContent(formula))),
    );
  }
}
