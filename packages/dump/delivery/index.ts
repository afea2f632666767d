export { type Email, emailSchema } from './email-options.js';
export { failureMessage, reportMessage } from './messages.js';
export { clearUnsent, markUnsent, unsentRuns } from './outbox.js';
export { checkSmtp, loadMailer, recipientsOf, sendMessage } from './smtp.js';
