//! PGM, PNG and JPEG images as points: grey levels from 0 to 255, row after row, with folders as labels.

use super::{Dataset, File, Image, NONE, Reading, Understood, listed, quoted, zipped};
use crate::Points;
use crate::base::error::{Error, Result, fail};
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Luma};
use std::io::Cursor;

const USUAL_SIZE: usize = 32;
const MOST_PIXELS: u64 = 64_000_000;

/// The format, and the most pixels that a byte of it can stand for.
fn format_of(bytes: &[u8]) -> Option<(ImageFormat, u64)> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some((ImageFormat::Png, 8300)),
        [0xff, 0xd8, 0xff, ..] => Some((ImageFormat::Jpeg, 1000)),
        [b'P', b'1'..=b'6', space, next, ..] if space.is_ascii_whitespace() && *next != b'P' => {
            Some((ImageFormat::Pnm, 8))
        }
        _ => None,
    }
}

pub(super) fn is_image(bytes: &[u8]) -> bool {
    format_of(bytes).is_some()
}

/// Upright as its EXIF data says, and in grey.
fn decode(file: File) -> Result<ImageBuffer<Luma<u16>, Vec<u16>>> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::new(
            "bad-file",
            format!("The image {} is damaged ({cause}). Save it again or remove it.", quoted(file.name)),
        )
    };
    let (format, density) = format_of(file.bytes).ok_or_else(|| damaged(&"unknown format"))?;
    let mut decoder =
        ImageReader::with_format(Cursor::new(file.bytes), format).into_decoder().map_err(|e| damaged(&e))?;
    let pixels = u64::from(decoder.dimensions().0) * u64::from(decoder.dimensions().1);
    // The JPEG decoder would fill the missing part of a cut file with grey.
    let last = |marker: u8| file.bytes.windows(2).rposition(|pair| pair == [0xff, marker]);
    if pixels == 0
        || pixels > density * file.bytes.len() as u64
        || format == ImageFormat::Jpeg && last(0xd9) < last(0xda)
    {
        return Err(damaged(&"it holds less than its header claims"));
    }
    if pixels > MOST_PIXELS {
        fail!("too-large", "The image {} has over {MOST_PIXELS} pixels. Make it smaller.", quoted(file.name));
    }
    let orientation = decoder.orientation().map_err(|e| damaged(&e))?;
    let mut grey = DynamicImage::from(DynamicImage::from_decoder(decoder).map_err(|e| damaged(&e))?.into_luma16());
    grey.apply_orientation(orientation);
    Ok(grey.into_luma16())
}

pub(super) fn read(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    understood.format = "images".into();
    let (mut images, others): (Vec<File>, Vec<File>) =
        files.iter().filter(|file| !zipped::is_clutter(file.name)).partition(|file| is_image(file.bytes));
    if images.is_empty() {
        fail!(
            "bad-file",
            "There is no PGM, PNG or JPEG image here. Give images, or one data file and perhaps a label file."
        );
    }
    if !others.is_empty() {
        let names = listed(others.iter().map(|file| file.name));
        understood
            .notes
            .push(format!("Files that are not PGM, PNG or JPEG were left out ({}): {names}.", others.len()));
    }
    let size = reading.size.unwrap_or(USUAL_SIZE);
    if !(2..=1024).contains(&size) {
        fail!("bad-option", "size must be a whole number from 2 to 1024, not {size}.");
    }
    images.sort_by_key(|file| file.name);

    let (full_width, full_height) = decode(images[0])?.dimensions();
    let shrink = (size as f64 / f64::from(full_width.max(full_height))).min(1.0);
    let [width, height] = [full_width, full_height].map(|side| (f64::from(side) * shrink).round().max(1.0) as u32);
    reading.limits.check_values(images.len() as f64 * f64::from(width * height))?;
    let (mut values, mut stretched) = (Vec::new(), Vec::new());
    for &file in &images {
        let image = decode(file)?;
        let stretch =
            f64::from(image.width()) * f64::from(full_height) / f64::from(image.height()) / f64::from(full_width);
        stretched.extend(((stretch - 1.0).abs() > 0.02).then_some(file.name));
        let small = imageops::resize(&image, width, height, FilterType::Triangle);
        values.extend(small.iter().map(|&level| (f64::from(level) / 2.57).round() / 100.0));
    }
    understood.notes.push(format!("{} images were read in grey, at {width} × {height} pixels.", images.len()));
    if !stretched.is_empty() {
        understood.notes.push(format!("Images of another shape than the first were stretched: {}.", listed(stretched)));
    }

    let mut dataset = Dataset::new(Points::new(values, (width * height) as usize)?);
    dataset.image = Some(Image { width: width as usize, height: height as usize, column_major: false });
    dataset.names = Some(images.iter().map(|file| file.name.into()).collect());
    let folders: Vec<String> = images.iter().map(|file| file.name.rsplit('/').nth(1).unwrap_or(".").into()).collect();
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
