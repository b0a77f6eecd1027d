//! Images as points: grey levels row after row, with folders as labels.

use super::picture::{self, Picture};
use super::{Dataset, File, Image, NONE, Reading, Understood, quoted, zipped};
use crate::Points;
use crate::base::error::{Result, fail};
use crate::base::parameters::SIZE;
use image::RgbImage;
use image::imageops::{FilterType, resize};

/// Sorts as people count: frame2 comes before frame10.
fn natural_key(name: &str) -> Vec<(usize, &[u8])> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.map(|run| match run[0].is_ascii_digit() {
        true => {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            (usize::from(b'0') << 16 | digits.len().min(0xffff), digits)
        }
        false => (usize::from(run[0]) << 16, run),
    })
    .collect()
}

/// Hands each image in a file to `take`.
fn pages(file: File, take: &mut dyn FnMut(Picture, Option<RgbImage>) -> Result<()>) -> Result<()> {
    if picture::has_pages(file.bytes) {
        return super::heavy::tiff::pages(file, &mut |page| take(page, None));
    }
    let (grey, colours) = picture::decode(file)?;
    take(grey, colours)
}

pub(super) fn read(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    understood.format = "images".into();
    // A hidden folder above all the files is where the user chose to keep them.
    let folder = files.first().map_or("", |file| file.name);
    let shared = folder
        .rmatch_indices('/')
        .map(|found| found.0 + 1)
        .find(|&end| files.iter().all(|file| file.name.starts_with(&folder[..end])));
    let (hidden, mut images): (Vec<File>, Vec<File>) =
        files.iter().partition(|file| zipped::is_clutter(&file.name[shared.unwrap_or(0)..]));
    understood.note_of("Hidden files were left out", hidden.iter().map(|file| file.name));
    reading.check_ranges()?;
    let size = reading.size.unwrap_or(SIZE.default as usize);
    images.sort_by_cached_key(|file| (natural_key(file.name), file.name));

    // The size of the first image, and that to which all are reduced.
    let mut sizes: Option<[[u32; 2]; 2]> = None;
    let (mut values, mut stretched, mut sources) = (Vec::new(), Vec::new(), Vec::new());
    let mut colours = Vec::new();
    let shape = match reading.shape[..] {
        [] => None,
        [width @ 1..=1024, height @ 1..=1024] => Some([width as u32, height as u32]),
        _ => fail!("bad-option", "shape must be a width and a height from 1 to 1024, as in 32,24."),
    };
    for &file in &images {
        pages(file, &mut |image, coloured| {
            let own: [u32; 2] = image.dimensions().into();
            let shrink = (size as f64 / f64::from(own[0].max(own[1]))).min(1.0);
            let [full, [width, height]] = *sizes.get_or_insert([
                own,
                shape.unwrap_or(own.map(|side| (f64::from(side) * shrink).round().max(1.0) as u32)),
            ]);
            sources.push(file.name);
            reading.limits.check_values(sources.len().max(images.len()) as f64 * f64::from(width * height))?;
            let stretch = f64::from(own[0]) * f64::from(full[1]) / f64::from(own[1]) / f64::from(full[0]);
            stretched.extend(((stretch - 1.0).abs() > 0.02).then_some(file.name));
            let levels = image.levels(width, height);
            match coloured {
                Some(small) => colours.extend(resize(&small, width, height, FilterType::Triangle).into_raw()),
                None => colours.extend(levels.iter().flat_map(|&level| [level as u8; 3])),
            }
            values.extend(levels);
            Ok(())
        })?;
    }
    let Some([_, [width, height]]) = sizes.filter(|_| sources.len() > 1 || shape.is_some()) else {
        fail!("too-few-points", "One image is one point. Give several images, or a folder or zip of them.");
    };
    understood.notes.push(format!("{} images were read in grey, at {width} × {height} pixels.", sources.len()));
    understood.note_of("Images of another shape than the first were stretched", stretched);

    let mut dataset = Dataset::new(Points::with_gaps(values, (width * height) as usize)?);
    dataset.image = Some(Image { width: width as usize, height: height as usize, column_major: false });
    dataset.colours =
        Some(colours).filter(|all| all.chunks(3).any(|pixel| pixel[0] != pixel[1] || pixel[1] != pixel[2]));
    let names_of = |pages: &[&str]| match pages {
        [only] => vec![only.to_string()],
        _ => (1..=pages.len()).map(|page| format!("{}, page {page}", pages[0])).collect(),
    };
    dataset.names = Some(sources.chunk_by(|a, b| std::ptr::eq(*a, *b)).flat_map(names_of).collect());
    // Where each class has a folder of one name in it, such as "images", the one above tells them apart.
    let folders_at = |up: usize| -> Vec<String> {
        sources.iter().map(|name| name.rsplit('/').nth(up).unwrap_or(".").into()).collect()
    };
    let folders = (1..4)
        .map(folders_at)
        .find(|folders| folders.iter().any(|folder| *folder != folders[0]))
        .unwrap_or_else(|| folders_at(1));
    match reading.labels.as_deref() {
        Some(NONE) => {}
        Some(other) => {
            fail!("bad-option", "There is no label file {}. Images take their folders as labels.", quoted(other))
        }
        None if folders.iter().all(|folder| *folder == folders[0]) => {}
        None => {
            dataset.set_labels(&folders)?;
            understood.labels = Some("the folders".into());
        }
    }
    Ok(dataset)
}
