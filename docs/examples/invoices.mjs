// A report with a heading over two columns, links, a drop-down, and a colour for the rows that are overdue.
import { exportRows } from 'rowcast';

const invoices = [
  { invoice: 'A-1041', customer: 'Northwind', net: 1250, tax: 237.5, status: 'paid', days_late: 0 },
  { invoice: 'A-1042', customer: 'Contoso', net: 480.45, tax: 91.29, status: 'open', days_late: 45 },
  { invoice: 'A-1043', customer: 'Fabrikam', net: 9800, tax: 1862, status: 'open', days_late: 12 },
  { invoice: 'A-1044', customer: 'Tailspin', net: 75.2, tax: 14.29, status: 'open', days_late: 31 },
];

await exportRows(invoices, 'invoices.xlsx', {
  theme: 'report',
  rowStyle: (row) => row.days_late > 30 && { fill: '#FDE9E7' },
  columns: {
    invoice: { link: 'https://example.com/invoices/{invoice}' },
    net: { group: 'Amounts', total: 'sum' },
    tax: { group: 'Amounts', total: 'sum', note: 'At the rate of the day of delivery.' },
    status: { validation: { type: 'list', values: ['open', 'paid'] } },
  },
});
