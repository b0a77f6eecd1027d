//! Decodes one image file into grey levels.

use super::elements::unsupported;
use super::{File, quoted};
use crate::base::error::{Error, Result, fail};
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Luma, RgbImage};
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

pub(super) fn is_image(bytes: &[u8]) -> bool {
    format_of(bytes).is_some()
}

/// Whether one file of this format may hold several images.
pub(super) fn has_pages(bytes: &[u8]) -> bool {
    format_of(bytes).is_some_and(|format| format.0 == ImageFormat::Tiff)
}

pub(super) enum Picture {
    /// Levels from 0 to 255, held with 16 bits.
    Plain(ImageBuffer<Luma<u16>, Vec<u16>>),
    /// Measurements of any size, as scientific cameras write them.
    Deep(ImageBuffer<Luma<f64>, Vec<f64>>),
}

impl Picture {
    pub(super) fn grey(image: DynamicImage) -> ImageBuffer<Luma<u16>, Vec<u16>> {
        if image.color().has_alpha() { on_white(image) } else { image.into_luma16() }
    }

    pub(super) fn dimensions(&self) -> (u32, u32) {
        match self {
            Self::Plain(image) => image.dimensions(),
            Self::Deep(image) => image.dimensions(),
        }
    }

    /// Its levels at this size, row after row.
    pub(super) fn levels(&self, width: u32, height: u32) -> Vec<f64> {
        match self {
            Self::Plain(image) => imageops::resize(image, width, height, FilterType::Triangle)
                .iter()
                .map(|&level| (f64::from(level) / 2.57).round() / 100.0)
                .collect(),
            Self::Deep(image) if image.dimensions() == (width, height) => image.to_vec(),
            Self::Deep(image) => {
                // The library clips levels to the range from 0 to 1.
                let (low, high) = image.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
                let span = if high > low { high - low } else { 1.0 };
                let shares = ImageBuffer::from_fn(image.width(), image.height(), |x, y| {
                    Luma([(image.get_pixel(x, y).0[0] - low) / span])
                });
                imageops::resize(&shares, width, height, FilterType::Triangle)
                    .iter()
                    .map(|share| low + span * share)
                    .collect()
            }
        }
    }
}

fn on_white(image: DynamicImage) -> ImageBuffer<Luma<u16>, Vec<u16>> {
    let image = image.into_luma_alpha16();
    ImageBuffer::from_fn(image.width(), image.height(), |x, y| {
        let [level, alpha] = image.get_pixel(x, y).0.map(u32::from);
        Luma([(0xffff - ((0xffff - level) * alpha + 0x7fff) / 0xffff) as u16])
    })
}

pub(super) fn unreadable(file: File, cause: impl std::fmt::Display) -> Error {
    unsupported(&format!("The image {}", quoted(file.name)), cause, "Save it as PNG, or remove it")
}

/// Refuses a size that the file's bytes cannot hold, or that is past the limit.
pub(super) fn check_size(file: File, (width, height): (u32, u32)) -> Result<()> {
    let (pixels, density) = (u64::from(width) * u64::from(height), format_of(file.bytes).map_or(0, |format| format.1));
    if pixels == 0
        || pixels > density * file.bytes.len() as u64
        || file.bytes.starts_with(b"\xff\xd8") && !is_whole_jpeg(file.bytes)
    {
        fail!(
            "bad-file",
            "The image {} is damaged: it holds less than its header claims. Save it again or remove it.",
            quoted(file.name)
        );
    }
    if pixels > MOST_PIXELS {
        fail!("too-large", "The image {} has over {MOST_PIXELS} pixels. Make it smaller.", quoted(file.name));
    }
    Ok(())
}

/// Upright as its EXIF data says, and in grey. A small copy keeps any colours. A TIFF has its own reader.
pub(super) fn decode(file: File) -> Result<(Picture, Option<RgbImage>)> {
    let reader =
        ImageReader::new(Cursor::new(file.bytes)).with_guessed_format().map_err(|cause| unreadable(file, cause))?;
    let mut decoder = reader.into_decoder().map_err(|cause| unreadable(file, cause))?;
    check_size(file, decoder.dimensions())?;
    let orientation = decoder.orientation().map_err(|cause| unreadable(file, cause))?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(|cause| unreadable(file, cause))?;
    image.apply_orientation(orientation);
    let colours = image.color().has_color().then(|| {
        let small = image.thumbnail(96, 96).into_rgba8();
        RgbImage::from_fn(small.width(), small.height(), |x, y| {
            let [red, green, blue, alpha] = small.get_pixel(x, y).0.map(u16::from);
            [red, green, blue].map(|level| (255 - (255 - level) * alpha / 255) as u8).into()
        })
    });
    Ok((Picture::Plain(Picture::grey(image)), colours))
}
