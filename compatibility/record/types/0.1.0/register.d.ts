/// <reference path="./scripts.d.ts" />
export {};
