//! TIFF. Every page is an image, and its levels stay as they are stored, whatever their depth.

use crate::File;
use crate::base::error::Result;
use crate::picture::{Picture, check_size, unreadable};
use image::{DynamicImage, ImageBuffer, Luma};
use std::io::Cursor;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError, TiffResult, TiffUnsupportedError};

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// The weights of red, green and blue in grey, by ITU-R BT.709.
const LUMA: [f64; 3] = [0.2126, 0.7152, 0.0722];

pub(crate) fn pages(file: File, take: &mut dyn FnMut(Picture) -> Result<()>) -> Result<()> {
    let failed = |cause: TiffError| unreadable(file, cause);
    let mut decoder = Decoder::new(Cursor::new(file.bytes)).map_err(failed)?;
    loop {
        // The lowest bit of this tag marks a thumbnail of another page.
        if decoder.find_tag_unsigned::<u32>(Tag::NewSubfileType).map_err(failed)?.unwrap_or(0) & 1 == 0 {
            check_size(file, decoder.dimensions().map_err(failed)?)?;
            take(page(&mut decoder).map_err(failed)?)?;
        }
        if !decoder.more_images() {
            return Ok(());
        }
        decoder.next_image().map_err(failed)?;
    }
}

fn page(decoder: &mut Tiff) -> TiffResult<Picture> {
    let colour = decoder.colortype()?;
    let (channels, bits) = (usize::from(colour.num_samples()), colour.bit_depth());
    let unsupported = || TiffError::UnsupportedError(TiffUnsupportedError::UnsupportedColorType(colour));
    let has_alpha =
        decoder.find_tag_unsigned_vec::<u16>(Tag::ExtraSamples)?.is_some_and(|extra| extra.first() > Some(&0));
    if matches!(colour, ColorType::Multiband { .. }) && !(channels == 2 && has_alpha)
        || channels > 4
        || !bits.is_power_of_two()
        || bits < 8 && channels > 1
    {
        return Err(unsupported());
    }
    let (samples, (width, height)) = (samples(decoder, channels, bits)?, decoder.dimensions()?);
    // The orientations from 5 on exchange the axes, and each axis may then run backwards.
    let orientation = decoder.find_tag_unsigned::<u16>(Tag::Orientation)?.unwrap_or(1);
    let (across, down) = if (5..=8).contains(&orientation) { (height, width) } else { (width, height) };
    let pixel = |x: u32, y: u32| {
        let (x, y) = if (5..=8).contains(&orientation) { (y, x) } else { (x, y) };
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        &samples[(y as usize * width as usize + x as usize) * channels..][..channels]
    };
    let white = libm::exp2(bits.into()) - 1.0;
    // Red, green, blue, and the opacity from 0 to 255.
    let rgba = |own: &[f64]| match (colour, own) {
        (ColorType::CMYK(_), &[c, m, y, k]) => [c, m, y, f64::NAN].map(|ink| {
            if ink.is_nan() {
                255.0
            } else {
                f64::from(((white - ink) as f32 * (1.0 - k as f32 / white as f32)).floor())
            }
        }),
        (ColorType::RGB(_) | ColorType::RGBA(_), &[r, g, b, ..]) => {
            [r, g, b, own.get(3).filter(|_| bits == 8).copied().unwrap_or(255.0)]
        }
        (ColorType::Multiband { .. }, &[level, alpha]) if bits == 8 => [level, level, level, alpha],
        _ => [own[0], own[0], own[0], 255.0],
    };
    // Levels that fit in a byte take the same way as a PNG's, so that both give the same points.
    if samples.iter().all(|&x| f64::from(x as u8) == x) && (bits == 8 || !matches!(colour, ColorType::CMYK(_))) {
        let bytes = |x: u32, y: u32| rgba(pixel(x, y)).map(|level| level as u8);
        let image: DynamicImage = match colour {
            ColorType::Gray(_) | ColorType::YCbCr(_) => {
                ImageBuffer::from_fn(across, down, |x, y| Luma([bytes(x, y)[0]])).into()
            }
            ColorType::RGB(_) | ColorType::CMYK(_) => {
                DynamicImage::from(ImageBuffer::from_fn(across, down, |x, y| image::Rgba(bytes(x, y))))
                    .into_rgb8()
                    .into()
            }
            _ => ImageBuffer::from_fn(across, down, |x, y| image::Rgba(bytes(x, y))).into(),
        };
        return Ok(Picture::Plain(Picture::grey(image)));
    }
    let grey = |[r, g, b, _]: [f64; 4]| g + LUMA[0] * (r - g) + LUMA[2] * (b - g);
    Ok(Picture::Deep(ImageBuffer::from_fn(across, down, |x, y| Luma([grey(rgba(pixel(x, y)))]))))
}

/// A page's samples, pixel after pixel. We join its strips or tiles here, since the library fails on tiles in separate planes.
fn samples(decoder: &mut Tiff, channels: usize, bits: u8) -> TiffResult<Vec<f64>> {
    let as_sizes = |(width, height): (u32, u32)| (width as usize, height as usize);
    let ((width, height), (chunk_width, chunk_height)) =
        (as_sizes(decoder.dimensions()?), as_sizes(decoder.chunk_dimensions()));
    let planes = if decoder.find_tag_unsigned::<u16>(Tag::PlanarConfiguration)? == Some(2) { channels } else { 1 };
    let (across, down, each) =
        (width.div_ceil(chunk_width.max(1)), height.div_ceil(chunk_height.max(1)), channels / planes);
    let mut all = vec![0.0; width * height * channels];
    for chunk in 0..planes * down * across {
        let (plane, top, left) =
            (chunk / (down * across), chunk / across % down * chunk_height, chunk % across * chunk_width);
        let values = numbers(decoder.read_chunk(chunk as u32)?, bits);
        let (own_width, own_height) = as_sizes(decoder.chunk_data_dimensions(chunk as u32));
        for (y, row) in (top..height).zip(values.chunks((values.len() / own_height.max(1)).max(1))) {
            for (x, pixel) in (left..width).zip(row.chunks_exact(each).take(own_width)) {
                all[(y * width + x) * channels + plane..][..each].copy_from_slice(pixel);
            }
        }
    }
    Ok(all)
}

/// Samples of under 8 bits share a byte, and are spread from 0 to 255.
fn numbers(chunk: DecodingResult, bits: u8) -> Vec<f64> {
    fn widened<T: Into<f64>>(values: Vec<T>) -> Vec<f64> {
        values.into_iter().map(Into::into).collect()
    }
    match chunk {
        DecodingResult::U8(bytes) if bits < 8 => {
            let top = (1 << bits) - 1;
            bytes
                .iter()
                .flat_map(|&byte| (0..8 / bits).rev().map(move |k| f64::from((byte >> (k * bits) & top) * (255 / top))))
                .collect()
        }
        DecodingResult::U8(values) => widened(values),
        DecodingResult::U16(values) => widened(values),
        DecodingResult::U32(values) => widened(values),
        DecodingResult::I8(values) => widened(values),
        DecodingResult::I16(values) => widened(values),
        DecodingResult::I32(values) => widened(values),
        DecodingResult::F16(values) => widened(values),
        DecodingResult::F32(values) => widened(values),
        DecodingResult::F64(values) => values,
        DecodingResult::U64(values) => values.into_iter().map(|x| x as f64).collect(),
        DecodingResult::I64(values) => values.into_iter().map(|x| x as f64).collect(),
    }
}
