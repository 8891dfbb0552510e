// Lets TypeScript accept imports of scripts, for a bundler plugin or the Node loader to compile.

declare module "*.deli";
declare module "*.deli?main" {
  const main: import("./types.js").Main;
  export default main;
}

declare module "*.slosh";
declare module "*.slosh?main" {
  const main: import("./types.js").Main;
  export default main;
}

declare module "*.risp";
declare module "*.risp?main" {
  const main: import("./types.js").Main;
  export default main;
}

declare module "*.atom";
declare module "*.atom?main" {
  const main: import("./types.js").Main;
  export default main;
}

declare module "*.f";
declare module "*.f?main" {
  const main: import("./types.js").Main;
  export default main;
}

declare module "*.flesh";
declare module "*.flesh?main" {
  const main: import("./types.js").Main;
  export default main;
}

declare module "*.rls";
declare module "*.rls?main" {
  const main: import("./types.js").Main;
  export default main;
}
