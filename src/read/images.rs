//! Images as points: grey levels from 0 to 255, row after row, with folders as labels.

use super::{File, Image, NONE, Reading, Stored, Understood, listed, quoted, zipped};
use crate::Points;
use crate::base::error::{Error, Result, fail};
use crate::base::parameters::SIZE;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Luma};
use std::io::Cursor;

const MOST_PIXELS: u64 = 64_000_000;

/// The format, and the most pixels that a byte of it can stand for.
fn format_of(bytes: &[u8]) -> Option<(ImageFormat, u64)> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some((ImageFormat::Png, 8300)),
        [0xff, 0xd8, 0xff, ..] => Some((ImageFormat::Jpeg, 1000)),
        [b'P', b'1'..=b'6', rest @ ..] if has_pnm_size(rest) => Some((ImageFormat::Pnm, 8)),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some((ImageFormat::Tiff, 100_000)),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Some((ImageFormat::Gif, 10_000)),
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Some((ImageFormat::Bmp, 1000)),
        _ => None,
    }
}

/// Whether two whole numbers follow, and no next line starts like the first. A table's first point may be named P1.
fn has_pnm_size(rest: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&rest[..rest.len().min(2000)]);
    let lines = head.lines().map(|line| line.split('#').next().unwrap_or_default());
    let is_size = |word: &&str| word.parse::<u32>().is_ok_and(|size| size > 0);
    let is_table = head.is_ascii()
        && head
            .lines()
            .nth(1)
            .is_some_and(|line| line.starts_with(|c: char| c.is_ascii_alphabetic()) && line.contains([' ', '\t']));
    head.starts_with(char::is_whitespace)
        && lines.flat_map(str::split_whitespace).take(2).filter(is_size).count() == 2
        && !is_table
}

/// Whether a JPEG reaches its end mark. Its decoder would fill the missing part of a cut file with grey.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    let mut at = 2;
    // Segments are skipped by their length, since a thumbnail in one has marks of its own.
    while let Some(&[0xff, mark, high, low]) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        if mark == 0xda {
            return bytes[at..].windows(2).any(|pair| pair == [0xff, 0xd9]);
        }
        at += if mark == 0xff { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
    }
    bytes.ends_with(&[0xff, 0xd9])
}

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

pub(super) fn is_image(bytes: &[u8]) -> bool {
    format_of(bytes).is_some()
}

fn on_white(image: DynamicImage) -> ImageBuffer<Luma<u16>, Vec<u16>> {
    let image = image.into_luma_alpha16();
    ImageBuffer::from_fn(image.width(), image.height(), |x, y| {
        let [level, alpha] = image.get_pixel(x, y).0.map(u32::from);
        Luma([(0xffff - ((0xffff - level) * alpha + 0x7fff) / 0xffff) as u16])
    })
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
    if !format.reading_enabled() {
        return Err(Error::left_out("TIFF, BMP and GIF"));
    }
    let mut decoder =
        ImageReader::with_format(Cursor::new(file.bytes), format).into_decoder().map_err(|e| damaged(&e))?;
    let pixels = u64::from(decoder.dimensions().0) * u64::from(decoder.dimensions().1);
    if pixels == 0
        || pixels > density * file.bytes.len() as u64
        || format == ImageFormat::Jpeg && !is_whole_jpeg(file.bytes)
    {
        return Err(damaged(&"it holds less than its header claims"));
    }
    if pixels > MOST_PIXELS {
        fail!("too-large", "The image {} has over {MOST_PIXELS} pixels. Make it smaller.", quoted(file.name));
    }
    let orientation = decoder.orientation().map_err(|e| damaged(&e))?;
    let image = DynamicImage::from_decoder(decoder).map_err(|e| damaged(&e))?;
    let mut grey = DynamicImage::from(if image.color().has_alpha() { on_white(image) } else { image.into_luma16() });
    grey.apply_orientation(orientation);
    Ok(grey.into_luma16())
}

pub(super) fn read(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Stored> {
    understood.format = "images".into();
    // A hidden folder above all the files is where the user chose to keep them.
    let folder = files.first().map_or("", |file| file.name);
    let shared = folder
        .rmatch_indices('/')
        .map(|found| found.0 + 1)
        .find(|&end| files.iter().all(|file| file.name.starts_with(&folder[..end])));
    let is_hidden = |file: &File| zipped::is_clutter(&file.name[shared.unwrap_or(0)..]);
    let (mut images, others): (Vec<File>, Vec<File>) =
        files.iter().partition(|file| is_image(file.bytes) && !is_hidden(file));
    if images.is_empty() {
        fail!(
            "bad-file",
            "There is no PGM, PNG, JPEG, TIFF, BMP or GIF image here. Give images, or one data file and perhaps a label file."
        );
    }
    if !others.is_empty() {
        let names = listed(others.iter().map(|file| file.name));
        understood.notes.push(format!(
            "Files that are hidden, or no images of a known kind, were left out ({}): {names}.",
            others.len()
        ));
    }
    reading.check_ranges()?;
    let size = reading.size.unwrap_or(SIZE.default as usize);
    images.sort_by_cached_key(|file| (natural_key(file.name), file.name));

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

    let mut dataset = Stored::new(Points::new(values, (width * height) as usize)?);
    dataset.image = Some(Image { width: width as usize, height: height as usize, column_major: false });
    dataset.names = Some(images.iter().map(|file| file.name.into()).collect());
    // Where each class has a folder of one name in it, such as "images", the one above tells them apart.
    let folders_at = |up: usize| -> Vec<String> {
        images.iter().map(|file| file.name.rsplit('/').nth(up).unwrap_or(".").into()).collect()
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
