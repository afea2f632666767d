export { postgresJs, postgresJsSource } from './postgres-js.js';
