import { forms } from "./forms.js";

const conditionals = forms(`
  T = f.when($(boolean), $(T?))
  T = f.when($(boolean), $(T?)).otherwise($(T?))
  T = f.when($(boolean), $(T?)).when($(boolean), $[null|$(T)]).otherwise($(T?))
  T = f.$[coalesce|nvl]($(T), $(T))
  T = f.nvl2($(U), $(T), $(T))
  O = f.$[greatest|least|nullif]($(O), $(O))
`);

const predicates = forms(`
  boolean = $(O).$[eq|neq|eqNullSafe|lt|lte|gt|gte]($(O))
  boolean = $(S).$[lt|lte|gt|gte]($(S?))
  boolean = $(N).$[eq|neq|eqNullSafe|lt|gte]($(M?))
  boolean = $(O).between($(O?), $(O?))
  boolean = $(O).isin([$(O), $(O)])
  boolean = $(boolean).$[and|or]($(boolean?))
  boolean = $(boolean).not()
  boolean = $(T).$[isNull|isNotNull]()
  boolean = f.equalNull($(O), $(O))
  boolean = f.isnan($(number))
  boolean = $(string).$[startsWith|endsWith|contains]($(string?))
  boolean = $(string).$[like("a%")|like("_b%")|rlike("^[a-c]+")|rlike("[0-9]")]
  boolean = f.$[startswith|endswith|contains]($(B), $(B?))
  boolean = f.$[like|ilike]($(string), f.lit("%A%"))
`);

const casts = forms(`
  string = $(T).cast("string")
  number = $(N).cast("$[double|float]")
  number = $($[N|string|boolean]).tryCast("$[byte|short|integer|long|float|double]")
  number = $(boolean).cast("$[byte|integer|double]")
  bigint = $($[N|string|boolean]).tryCast("bigint")
  decimal = $($[N|string|boolean]).tryCast("decimal($[5,2|12,0|20,6|38,10])")
  boolean = $($[N|string]).tryCast("boolean")
  binary = $(string).cast("binary")
  date = $(date).cast("$[date|timestamp|timestampNtz]")
  date = $(string).tryCast("$[date|timestamp|timestampNtz]")
`);

const numbers = forms(`
  N = $(N).$[add|sub|mul]($(N?))
  N = $(N).$[add|sub|mul]($[1|2|-3])
  N = $(N).mod($[3|-2|f.nullifzero($(N))])
  N = f.pmod($(N), $[3|f.nullifzero($(N))])
  N = $(N).neg()
  N = f.$[abs|floor|ceil|round|bround|nullifzero|zeroifnull]($(N))
  N = f.$[round|bround]($(N), $[1|-1|3])
  N = f.$[tryAdd|trySubtract|tryMultiply|tryMod]($(N), $(N?))
  number = $(W).div($[2|-7|f.nullifzero($(W))])
  number = f.tryDivide($(W), $(W))
  decimal = $(decimal).div($[3|f.nullifzero($(decimal))])
  decimal = f.tryDivide($(decimal), $(decimal))
  decimal = f.$[floor|ceil]($(N), $[0|1|-1])
  number = f.$[signum|rint|sqrt]($(N))
  number = f.nanvl($(number), $(number?))
  number ~ f.$[cbrt|exp|expm1|ln|log|log10|log2|log1p|degrees|radians]($(N))
  number ~ f.$[sin|cos|tan|cot|sec|csc|asin|acos|atan|sinh|cosh|tanh|asinh|acosh|atanh]($(N))
  number ~ f.$[pow|hypot|atan2|log]($(N), $(M))
  number = f.widthBucket($(N), $[0|-5|$(M)], 10, 4)
  number = f.$[factorial|bitCount]($(W))
  W = f.$[bitwiseAnd|bitwiseOr|bitwiseXor]($(W), $(W?))
  W = f.bitwiseNot($(W))
  W = f.$[shiftleft|shiftright|shiftrightunsigned]($(W), $[1|3|$(number)])
  number = f.bitGet($(W), $[0|2])
  string = f.bin($(W))
`);

const strings = forms(`
  number = f.$[length|octetLength|bitLength]($(B))
  number = f.$[levenshtein|instr|locate|findInSet]($(string), $(string))
  string = f.$[upper|lower|initcap|reverse|soundex|mask|trim|ltrim|rtrim|btrim]($(string))
  string = f.$[trim|ltrim|rtrim|replace]($(string), $(string))
  string = f.$[replace|translate]($(string), $(string), $(string))
  string = f.substring($(string), $[1|-2|0|$(number)], $[2|0|$(number)])
  string = f.$[left|right]($(string), $[2|-1|$(number)])
  string = f.$[substringIndex|splitPart]($(string), $(string), $[1|2|-1])
  string = f.$[lpad|rpad]($(string), $[0|2|6], $(string?))
  string = f.repeat($(string), $[0|2])
  string = f.overlay($(string), $(string), $[1|3])
  string = f.concatWs($(string?), $(string), $($[string|array<string>]))
  string = f.typeof($(S))
  B = f.concat($(B), $(B))
  B = f.elt($[1|2], $(B), $(B))
  string = f.$[md5|sha1|base64|hex]($(B))
  string = f.$[urlEncode($(string))|sha2($(B), 256)|hex($(N))|char($(W))|conv($(W), 10, 2)]
  string = f.formatNumber($(N), $[0|2])
  string = f.formatString("%s and %s", $(string), $($[N|boolean]))
  string = f.regexpReplace($(string), $["[a-c]"|" +"|"^."], $["-"|""])
  string = f.regexpExtract($(string), "([a-z])(.)", $[0|2])
  string = f.regexpSubstr($(string), f.lit("[0-9]+"))
  string = f.decode(f.encode($(string), "UTF-8"), "UTF-8")
  binary = f.$[unbase64(f.base64($(B)))|unhex(f.hex($(B)))]
  number = f.$[regexpCount|regexpInstr]($(string), f.lit("[a1]"))
  number = f.$[ascii($(string))|crc32($(B))|hash($(O))]
  bigint = f.xxhash64($(S), $(O)).mod(1000)
  array<string> = f.regexpExtractAll($(string), f.lit("([a-z])"))
  array<string> = f.split($(string), $[","|"[ b]"|""]$[|, 2])
`);

const dates = forms(`
  date = $(date).$[add|sub]($(I?))
  date = $(I).add($(date?))
  time = $(date).sub($(date?))
  I = $(I).$[add|sub]($(I?))
  I = $(I).$[mul|div]($[2|-3|0.5])
  I = $(I).neg()
  number = f.$[year|quarter|month|day|dayofweek|weekday|dayofyear|weekofyear]($(date))
  number = f.$[hour|minute|second]($(date))
  string = f.$[dayname|monthname]($(date))
  number = f.datePart("$[year|month]", $($[date|months]))
  number = f.extract("$[day|hour|minute]", $($[date|time]))
  date = f.$[dateAdd|dateSub|addMonths]($(date), $[1|-13|$(W)])
  date = f.$[lastDay|toDate|toTimestamp|toTimestampNtz|tryToTimestamp]($(date))
  date = f.$[tryToDate|tryToTimestamp]($(string))
  date = f.$[nextDay($(date), "Mon")|trunc($(date), "month")|makeDate(2024, f.month($(date)), 28)]
  date = f.dateTrunc("$[year|week|day|hour]", $(date))
  date = f.timestampadd("$[month|day|minute]", $[2|$(W)], $(date))
  date = f.$[timestampSeconds($(N))|timestampMillis($(W))|dateFromUnixDate($(W))]
  date = f.$[fromUtcTimestamp|toUtcTimestamp]($(date), "$[Asia/Tokyo|America/New_York]")
  time = f.makeDtInterval($(W), 1)
  months = f.makeYmInterval(1, $(W))
  number = f.$[datediff|monthsBetween]($(date), $(date?))
  number = f.timestampdiff("$[month|day|hour]", $(date), $(date?))
  number = f.$[unixDate|unixSeconds|unixMillis|unixTimestamp]($(date))
  string = f.dateFormat($(date), "$[yyyy-MM-dd HH:mm|EEE d MMM]")
  string = f.fromUnixtime($(W))
  decimal = f.extract("second", $($[date|time]))
`);

export const scalarForms = [conditionals, predicates, casts, numbers, strings, dates].flat();
