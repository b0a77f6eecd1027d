//! The data sets of an HDF5 file as variables. A group that holds a sparse matrix or categories is one variable.

use crate::base::error::{Error, Result};
use crate::elements::{Element, Kind, cut_short, unsupported};
use crate::field::Field;
use crate::format::Input;
use crate::variable::{Content, Variable, size_of, stored};
use crate::{Limits, Matrix, sparse};
use hdf5_reader::group::Group;
use hdf5_reader::{Attribute, ByteOrder, Dataset, Datatype, FilterRegistry, Hdf5File, OpenOptions};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// Limits on the depth and the number of objects visited, since links may form a loop.
const DEEPEST: usize = 8;
const MOST_OBJECTS: usize = 100_000;
/// Lists may hold names and labels, so they are decoded at once until they have this many values together.
const MOST_LISTED: f64 = 3e7;
/// The number of h5py's filter LZF.
const LZF: u16 = 32_000;

fn unreadable(cause: impl std::fmt::Display) -> Error {
    unsupported("The HDF5 file", cause, "Save it again, with gzip or no compression")
}

pub(super) struct Tree {
    pub(super) variables: Vec<Variable<'static>>,
    /// The attributes of each object, by its path.
    attributes: HashMap<String, Vec<Attribute>>,
}

fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name == name)
}

fn text(attributes: &[Attribute], name: &str) -> Option<String> {
    find(attributes, name)?.read_strings().ok()?.pop()
}

fn element(datatype: &Datatype) -> Option<Element> {
    let (kind, size, order) = match datatype {
        Datatype::FixedPoint { size, signed, byte_order } => {
            (if *signed { Kind::Signed } else { Kind::Unsigned }, size, byte_order)
        }
        Datatype::FloatingPoint { size, byte_order } => (Kind::Float, size, byte_order),
        Datatype::Bitfield { size, byte_order } => (Kind::Unsigned, size, byte_order),
        Datatype::Enum { base, .. } => return element(base),
        _ => return None,
    };
    Element::new(kind, (*size).into(), *order == ByteOrder::BigEndian)
}

fn numbers(attributes: &[Attribute], name: &str) -> Option<Vec<f64>> {
    let attribute = find(attributes, name)?;
    Some(element(&attribute.datatype)?.decode(&attribute.raw_data).collect())
}

impl Tree {
    pub(super) fn read(input: &Input) -> Result<Self> {
        let mut filters = FilterRegistry::new();
        let most = input.reading.limits.bytes;
        // The filter's third setting is the size of a chunk. Lists of texts lack it, but LZF packs at most 88 bytes into one.
        filters.register(
            LZF,
            Box::new(move |filter, bytes, _| {
                let size =
                    filter.client_data.get(2).map_or(bytes.len().saturating_mul(88), |&size| size as usize).min(most);
                lzf::decompress(bytes, size).map_err(|cause| hdf5_reader::error::Error::InvalidData(cause.to_string()))
            }),
        );
        let options = OpenOptions { filter_registry: Some(filters), ..OpenOptions::default() };
        let root = Hdf5File::from_bytes_with_options(input.bytes, options)
            .and_then(|file| file.root_group())
            .map_err(unreadable)?;
        let referred = root.group("#refs#").map(|group| members(&group)).unwrap_or(Ok(Vec::new()))?;
        let mut walk = Walk {
            limits: input.reading.limits,
            is_matlab: input.bytes.starts_with(b"MATLAB"),
            referred: &referred
                .into_iter()
                .filter_map(|member| member.1.ok())
                .map(|object| (object.address(), object))
                .collect(),
            wanted: [&input.reading.variable, &input.reading.labels].into_iter().flatten().collect(),
            seen: HashSet::new(),
            visited: 0,
            listed: 0.0,
            attributes: HashMap::new(),
        };
        Ok(Self { variables: walk.group(String::new(), &root, 0)?, attributes: walk.attributes })
    }

    pub(super) fn has_attribute(&self, name: &str) -> bool {
        self.attributes.values().any(|own| find(own, name).is_some())
    }

    /// An attribute of the object at this path.
    pub(super) fn text(&self, path: &str, name: &str) -> Option<String> {
        text(self.attributes.get(path)?, name)
    }

    /// The same for one that is a list.
    pub(super) fn texts(&self, path: &str, name: &str) -> Option<Vec<String>> {
        find(self.attributes.get(path)?, name)?.read_strings().ok()
    }

    pub(super) fn number(&self, path: &str, name: &str) -> Option<f64> {
        numbers(self.attributes.get(path)?, name)?.pop()
    }

    pub(super) fn get(&self, path: &str) -> Option<&Variable<'static>> {
        self.variables.iter().find(|variable| variable.name == path)
    }

    /// The first of these that is there, as text.
    pub(super) fn words(&self, paths: &[String]) -> Option<Vec<String>> {
        paths.iter().find_map(|path| self.get(path)?.labels().ok())
    }

    /// The lists in a group, which have a value for each point.
    pub(super) fn fields(&self, group: &str) -> Vec<Field> {
        let field = |variable: &Variable| {
            let name = variable.name.strip_prefix(group)?.strip_prefix('/').filter(|name| !name.starts_with("__"))?;
            Field::of_variable(name, variable, variable.length()?)
        };
        self.variables.iter().filter_map(field).collect()
    }

    /// The matrices whose paths are or start with one of these, in that order.
    pub(super) fn into_matrices(self, starts: &[&str]) -> Vec<Variable<'static>> {
        let rank = |own: &Variable| {
            starts.iter().position(|&start| own.name == start || start.ends_with('/') && own.name.starts_with(start))
        };
        let mut matrices: Vec<Variable> =
            self.variables.into_iter().filter(|own| own.shape.len() != 1 && rank(own).is_some()).collect();
        matrices.sort_by_key(rank);
        matrices
    }
}

enum Object {
    Group(Group),
    Dataset(Rc<Dataset>),
}

impl Object {
    fn address(&self) -> u64 {
        match self {
            Self::Group(group) => group.address(),
            Self::Dataset(dataset) => dataset.address(),
        }
    }
}

/// A group's data sets and then its groups. One that cannot be opened does no harm unless it is chosen.
fn members(group: &Group) -> Result<Vec<(String, Result<Object>)>> {
    let own = |path: &str| path.rsplit('/').next().unwrap_or_default().to_string();
    if let Ok((groups, datasets)) = group.members() {
        let datasets = datasets.into_iter().map(|dataset| (own(dataset.name()), Ok(Object::Dataset(dataset.into()))));
        return Ok(datasets
            .chain(groups.into_iter().map(|group| (own(group.name()), Ok(Object::Group(group)))))
            .collect());
    }
    let (groups, datasets) = group.member_names().map_err(unreadable)?;
    let datasets =
        datasets.iter().map(|name| (name.clone(), group.dataset(name).map(|dataset| Object::Dataset(dataset.into()))));
    let groups = groups.iter().map(|name| (name.clone(), group.group(name).map(Object::Group)));
    Ok(datasets.chain(groups).map(|(name, object)| (name, object.map_err(unreadable))).collect())
}

struct Walk<'a> {
    limits: Limits,
    is_matlab: bool,
    /// The entries of MATLAB's cell arrays, by address.
    referred: &'a HashMap<u64, Object>,
    /// The paths that the user names.
    wanted: Vec<&'a String>,
    /// An object that several links lead to is read once.
    seen: HashSet<u64>,
    visited: usize,
    listed: f64,
    attributes: HashMap<String, Vec<Attribute>>,
}

fn decoded(dataset: &Dataset) -> Result<Matrix> {
    let count = size_of(&shape_of(dataset));
    let element = element(dataset.dtype()).ok_or_else(|| unreadable("its values are not real numbers"))?;
    let bytes = dataset.read_raw_bytes().map_err(unreadable)?;
    if bytes.len() as f64 == count * element.size as f64 {
        stored(count, element.decode(&bytes))
    } else {
        Err(cut_short())
    }
}

fn shape_of(dataset: &Dataset) -> Vec<usize> {
    dataset.shape().iter().map(|&size| size.try_into().unwrap_or(usize::MAX)).collect()
}

impl Walk<'_> {
    fn object(&mut self, name: String, object: &Object, depth: usize) -> Vec<Variable<'static>> {
        self.visited += 1;
        let found = match object {
            _ if depth > DEEPEST || self.visited > MOST_OBJECTS => Ok(Vec::new()),
            Object::Group(group) => self.group(name.clone(), group, depth),
            Object::Dataset(dataset) => self.dataset(name.clone(), dataset, depth),
        };
        found.unwrap_or_else(|error| vec![Variable::unreadable(name, error)])
    }

    fn dataset(&mut self, name: String, dataset: &Rc<Dataset>, depth: usize) -> Result<Vec<Variable<'static>>> {
        let (mut shape, attributes) = (shape_of(dataset), dataset.attributes());
        if self.is_matlab {
            shape.reverse();
        }
        let (count, is_text) =
            (size_of(&shape), text(&attributes, "MATLAB_class").is_some_and(|class| class == "char"));
        let is_list = (is_text || shape.iter().filter(|&&size| size > 1).count() <= 1)
            && self.listed + count <= MOST_LISTED
            && self.limits.check_values(count).is_ok();
        self.listed += if is_list { count } else { 0.0 };
        let [is_empty, is_object] =
            ["MATLAB_empty", "MATLAB_object_decode"].map(|mark| find(&attributes, mark).is_some());
        self.attributes.insert(name.clone(), attributes);
        let content = match dataset.dtype() {
            _ if is_empty && is_text => return Ok(vec![Variable::words(name, Vec::new())]),
            _ if is_empty || count == 0.0 => Content::unusable("empty", "Choose another."),
            _ if is_object => {
                Content::unusable("an object", "Save a numeric array instead, such as table2array of it.")
            }
            _ if is_text && is_list => {
                return Ok(vec![Variable::of_characters(
                    name,
                    *shape.first().unwrap_or(&1),
                    decoded(dataset)?.as_points().values(),
                )]);
            }
            Datatype::String { .. } | Datatype::VarLen { .. } if is_list => {
                return Ok(vec![Variable::words(name, dataset.read_strings().map_err(unreadable)?)]);
            }
            Datatype::Reference { .. } if self.is_matlab && count <= MOST_OBJECTS as f64 => {
                let (bytes, mut cells) = (dataset.read_raw_bytes().map_err(unreadable)?, Vec::new());
                for (&address, k) in bytes.as_chunks().0.iter().zip(1..) {
                    let cell = self.referred.get(&u64::from_le_bytes(address)).ok_or_else(cut_short)?;
                    cells.extend(self.object(format!("{name}{{{k}}}"), cell, depth + 1));
                }
                return Ok(Variable::of_cells(name, cells));
            }
            Datatype::Compound { .. } => {
                Content::unusable("a complex or record array", "Save a plain array of real numbers.")
            }
            _ if is_list => Content::held(Ok(decoded(dataset)?)),
            kind if element(kind).is_none() => Content::unusable("not an array of real numbers", "Choose another."),
            _ => {
                let dataset = Rc::clone(dataset);
                Content::later(count, self.limits, move || decoded(&dataset))
            }
        };
        Ok(vec![Variable { name, shape, column_major: self.is_matlab, content }])
    }

    /// The matrix in a group, if it holds a sparse one.
    fn sparse(&mut self, name: &str, group: &Group, attributes: &[Attribute]) -> Result<Option<Variable<'static>>> {
        let has = |part: &str| group.dataset(part).is_ok();
        let limits = self.limits;
        let own = group.clone();
        let part = move |name: &str| {
            let dataset = own.dataset(name).map_err(unreadable)?;
            let count = size_of(&shape_of(&dataset));
            limits.check_values(count)?;
            Ok::<_, Error>(if count == 0.0 { Vec::new() } else { decoded(&dataset)?.as_points().values().to_vec() })
        };
        if let Some(&[height]) = numbers(attributes, "MATLAB_sparse").as_deref() {
            let starts = part("jc")?;
            let shape = [height as usize, starts.len().saturating_sub(1)];
            let is_filled = has("ir");
            let entries = move || {
                if is_filled { sparse::expand(&starts, &part("ir")?, &part("data")?, false) } else { Ok(Vec::new()) }
            };
            return Ok(Some(sparse::variable(name.into(), shape, limits, entries)));
        }
        if !["indptr", "indices", "data"].into_iter().all(has) {
            return Ok(None);
        }
        let shape = match numbers(attributes, "shape").or(numbers(attributes, "h5sparse_shape")) {
            Some(shape) => shape,
            // 10x Genomics stores a compressed column for each cell. Reading those as rows makes each cell a point.
            None => part("shape")?.into_iter().rev().collect(),
        };
        let by_rows = !text(attributes, "encoding-type")
            .or(text(attributes, "h5sparse_format"))
            .is_some_and(|format| format.starts_with("csc"));
        let &[height, width] = &shape[..] else { return Err(cut_short()) };
        let entries = move || sparse::expand(&part("indptr")?, &part("indices")?, &part("data")?, by_rows);
        Ok(Some(sparse::variable(name.into(), [height as usize, width as usize], limits, entries)))
    }

    fn group(&mut self, name: String, group: &Group, depth: usize) -> Result<Vec<Variable<'static>>> {
        let attributes = group.attributes().unwrap_or_default();
        let mut variables: Vec<Variable> = self.sparse(&name, group, &attributes)?.into_iter().collect();
        let parts: &[&str] =
            if variables.is_empty() { &[] } else { &["indptr", "indices", "data", "shape", "ir", "jc"] };
        self.attributes.insert(name.clone(), attributes);
        let joint = if self.is_matlab { '.' } else { '/' };
        let path = |own: &str| if name.is_empty() { own.into() } else { format!("{name}{joint}{own}") };
        for (own, member) in members(group)?
            .into_iter()
            .filter(|member| !member.0.starts_with('#') && !parts.contains(&member.0.as_str()))
        {
            match member {
                Ok(object)
                    if self.seen.insert(object.address())
                        || self.wanted.iter().any(|wanted| wanted.starts_with(&path(&own))) =>
                {
                    variables.extend(self.object(path(&own), &object, depth + 1));
                }
                Ok(_) => {}
                Err(error) => variables.push(Variable::unreadable(path(&own), error)),
            }
        }
        // AnnData and pandas store categories, and lists with missing values, as two lists each.
        let list = |own: &str| variables.iter().find(|found| found.name == path(own))?.labels().ok();
        if let (Some(codes), Some(categories)) = (list("codes"), list("categories")) {
            return Ok(vec![Variable::words(name, named_codes(&codes, &categories))]);
        }
        if let (Some(values), Some(mask)) = (list("values"), list("mask")) {
            let known = values
                .into_iter()
                .zip(mask)
                .map(|(value, is_missing)| if is_missing == "0" { value } else { String::new() });
            return Ok(vec![Variable::words(name, known.collect())]);
        }
        Ok(variables)
    }
}

/// The category of each code. The code −1 has none.
pub(super) fn named_codes(codes: &[String], categories: &[String]) -> Vec<String> {
    codes
        .iter()
        .map(|code| code.parse().ok().and_then(|code: usize| categories.get(code)).cloned().unwrap_or_default())
        .collect()
}
