//! The safetensors format. Each tensor is a variable.

use crate::Understood;
use crate::base::error::Result;
use crate::elements::{Element, Kind, unsupported};
use crate::format::{Input, Opened};
use crate::variable::{Content, Variable};
use safetensors::{Dtype, SafeTensors};

pub(crate) fn open<'a>(input: &Input<'a, '_>, _: &mut Understood) -> Result<Opened<'a>> {
    let file = SafeTensors::deserialize(input.bytes)
        .map_err(|cause| unsupported("The safetensors file", cause, "Save it again"))?;
    let mut tensors = file.tensors();
    tensors.sort_by(|a, b| a.0.cmp(&b.0));
    let mut variables = Vec::new();
    for (name, tensor) in tensors {
        let kind = match tensor.dtype() {
            Dtype::BOOL | Dtype::U8 | Dtype::U16 | Dtype::U32 | Dtype::U64 => Kind::Unsigned,
            Dtype::I8 | Dtype::I16 | Dtype::I32 | Dtype::I64 => Kind::Signed,
            Dtype::F16 | Dtype::F32 | Dtype::F64 => Kind::Float,
            Dtype::BF16 => Kind::Brain,
            _ => {
                let content = Content::unusable("complex, or of under 16 bits", "Save it as float32.");
                variables.push(Variable { name, shape: tensor.shape().into(), column_major: false, content });
                continue;
            }
        };
        let element = Element { kind, size: tensor.dtype().bitsize() / 8, big_endian: false };
        variables.push(Variable::of_bytes(&name, tensor.shape().into(), element, tensor.data(), input.reading.limits)?);
    }
    Ok(Opened::Variables(variables, false))
}
