// Each line is one module of the public `facts` namespace.
export {};
