mod properties;
mod records;
mod width;
