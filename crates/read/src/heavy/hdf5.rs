//! An HDF5 file is read by the specification of the program that wrote it, if that can be told.

use super::tree::Tree;
use super::{anndata, cells, netcdf, octave};
use crate::Understood;
use crate::base::error::Result;
use crate::format::{Frame, Input, Opened};
use crate::variable::Content;

type Container = (&'static str, fn(&Tree) -> bool, fn(Tree) -> Frame<'static>);

const CONTAINERS: [Container; 3] = [
    ("AnnData", anndata::is, anndata::frame),
    ("loom", cells::is_loom, cells::loom),
    ("10x Genomics matrix", cells::is_tenx, cells::tenx),
];

pub(crate) fn open(input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    let tree = Tree::read(input)?;
    if input.bytes.starts_with(b"MATLAB") {
        understood.format = "MATLAB file".into();
        return Ok(Opened::Variables(tree.variables, true));
    }
    if tree.has_attribute("_NCProperties") || tree.has_attribute("_Netcdf4Dimid") {
        understood.format = "NetCDF".into();
        return netcdf::open(input, understood);
    }
    if tree.has_attribute("OCTAVE_NEW_FORMAT") {
        understood.format = "Octave's HDF5 file".into();
        return Ok(Opened::Variables(octave::variables(tree.variables, input.reading.limits), true));
    }
    match CONTAINERS.iter().find(|container| container.1(&tree)) {
        Some((name, _, frame)) => {
            understood.format = (*name).into();
            let lost = tree.variables.iter().filter(|own| matches!(own.content, Content::Unusable("unreadable", _)));
            understood.note_of("These could not be read, and were left out", lost.map(|own| own.name.as_str()));
            let frame = frame(tree);
            // The user may ask for a matrix that the format does not give to the points.
            if input.reading.variable.as_ref().is_none_or(|wanted| frame.matrices.iter().any(|own| own.name == *wanted))
            {
                return Ok(Opened::Frame(frame));
            }
            Ok(Opened::Variables(Tree::read(input)?.variables, false))
        }
        None => Ok(Opened::Variables(tree.variables, false)),
    }
}
