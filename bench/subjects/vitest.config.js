// An installed library is loaded by Node, not transformed as the checkout's own files would be.
export default { test: { include: ['cases.js'], server: { deps: { external: [/\/dist\//] } } } }
