export const ODD = `-o'd "x" \`y\` \\g :z; é`;
export const PASSWORD = `s3cr3t'"\\ $(id) #`;
