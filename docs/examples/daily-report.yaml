# Mails yesterday's orders each morning, as a formatted workbook. It needs: npm install nodemailer
#   rowcast schedule daily-report.yaml --check
#   rowcast schedule daily-report.yaml --once sales --period 2024-03-31
#   rowcast schedule daily-report.yaml
version: 1
jobs:
  - name: sales
    database: ${DATABASE_URL}
    out: ${REPORT_FOLDER:-reports}
    schedule: "0 7 * * *"
    timeZone: Europe/Berlin
    period: day
    include: []
    queries:
      orders:
        sql: |
          select id, customer, placed_at, total
          from orders
          where placed_at >= :periodStart and placed_at < :periodEnd
          order by placed_at
        options:
          title: Orders of {period}
          columns:
            total: { numberFormat: "#,##0.00", total: sum }
    format: xlsx
    fileName: sales-{period}
    options: { theme: report, timeZone: Europe/Berlin }
    latest: true
    keep: { days: 90 }
    email:
      smtp: ${SMTP_URL}
      from: Reports <reports@example.com>
      to: [sales@example.com]
      subject: Sales of {period}
      skipEmpty: true
