export { isSequelizeModel, sequelizeSource } from './sequelize-source.js';
