import { futurePrefix } from '../../../sheet/index.js';

/** Excel 2003 had these in the Analysis ToolPak, so XLS calls them as functions of an add-in. */
const ADD_IN = new Set(
  `ACCRINT ACCRINTM AMORDEGRC AMORLINC BESSELI BESSELJ BESSELK BESSELY BIN2DEC BIN2HEX BIN2OCT COMPLEX CONVERT COUPDAYBS
  COUPDAYS COUPDAYSNC COUPNCD COUPNUM COUPPCD CUMIPMT CUMPRINC DEC2BIN DEC2HEX DEC2OCT DELTA DISC DOLLARDE DOLLARFR
  DURATION EDATE EFFECT EOMONTH ERF ERFC FACTDOUBLE FVSCHEDULE GCD GESTEP HEX2BIN HEX2DEC HEX2OCT IMABS IMAGINARY
  IMARGUMENT IMCONJUGATE IMCOS IMDIV IMEXP IMLN IMLOG10 IMLOG2 IMPOWER IMPRODUCT IMREAL IMSIN IMSQRT IMSUB IMSUM INTRATE
  ISEVEN ISODD LCM MDURATION MROUND MULTINOMIAL NETWORKDAYS NOMINAL OCT2BIN OCT2DEC OCT2HEX ODDFPRICE ODDFYIELD ODDLPRICE
  ODDLYIELD PRICE PRICEDISC PRICEMAT QUOTIENT RANDBETWEEN RECEIVED SERIESSUM SQRTPI TBILLEQ TBILLPRICE TBILLYIELD WEEKNUM
  WORKDAY XIRR XNPV YEARFRAC YIELD YIELDDISC YIELDMAT`.split(/\s+/),
);

/** XLSX knows these without a prefix, but they are newer than XLS. */
const SINCE_2007 = ['AVERAGEIF', 'AVERAGEIFS', 'COUNTIFS', 'IFERROR', 'NETWORKDAYS.INTL', 'SUMIFS', 'WORKDAY.INTL'];
/** These are syntax rather than functions. */
const NOT_CALLABLE = ['ANCHORARRAY', 'LAMBDA', 'LET', 'SINGLE'];

/** How XLS calls a function, named in capitals, that is not in its own table: through an add-in, a hidden name, or not at all. */
export function laterFunctionKind(name: string): 'add-in' | 'name' | undefined {
  if (ADD_IN.has(name)) return 'add-in';
  if (NOT_CALLABLE.includes(name)) return undefined;
  return SINCE_2007.includes(name) || futurePrefix(name) === '_xlfn.' ? 'name' : undefined;
}
