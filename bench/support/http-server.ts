import type { AddressInfo } from 'node:net';
import express, { type RequestHandler } from 'express';
import { passwordPolicy } from 'express-password-topology';
import { body, validationResult } from 'express-validator';

const MIDDLEWARE: Record<string, () => RequestHandler[]> = {
  bare: () => [],
  register: () => [passwordPolicy().register()],
  stock: () => [
    body('password').isString().isLength({ min: 8, max: 128 }).matches(/\S/),
    (req, res, next) => (validationResult(req).isEmpty() ? next() : void res.sendStatus(422)),
  ],
};

const server = express()
  .post('/', express.json(), ...(MIDDLEWARE[process.argv[2] ?? '']?.() ?? []), (_req, res) => {
    res.status(201).json({ ok: true });
  })
  .listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
