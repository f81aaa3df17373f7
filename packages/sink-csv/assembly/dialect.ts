export const QUOTE: u8 = 0x22;
export const COMMA: u8 = 0x2c;
export const SPACE: u8 = 0x20;
export const TAB: u8 = 0x09;
export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;

export let delimiter: u8 = COMMA;
export let ecsv: bool = false;
export let spreadsheet: bool = false;

export function setDialect(delimiterCode: u8, isEcsv: bool, forSpreadsheet: bool): void {
  delimiter = delimiterCode;
  ecsv = isEcsv;
  spreadsheet = forSpreadsheet;
}
