import ExcelJS from 'exceljs';

export const firstSheet = async (file: Buffer) => (await new ExcelJS.Workbook().xlsx.load(file)).worksheets[0];
