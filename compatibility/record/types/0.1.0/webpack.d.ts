/// <reference path="./scripts.d.ts" />
/** Gives the plugin that lets webpack import scripts. */
export default function deli(): {
    apply(compiler: unknown): void;
};
