export { isPrismaModel } from './driver.js';
export { prismaSource } from './prisma-source.js';
