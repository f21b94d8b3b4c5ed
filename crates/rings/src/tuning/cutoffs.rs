//! The sizes at which one path gives way to another.

#[derive(Clone, Copy, Debug)]
pub struct Cutoffs {
    /// Runs of quotients of at most this total degree are found one at a time.
    pub half_gcd: usize,
    /// Longer dense quotients are found by halves.
    pub schoolbook_quotient: usize,
    /// Up to so many products of terms are listed and sorted; a quarter as many if they overlap.
    pub sorted_products: f64,
    /// Up to so many products of terms, a heap beats the set-up of fast multiplications.
    pub heap_division: usize,
    /// Below so many nanoseconds, it does not pay to estimate the interpolation of a product.
    pub interpolated_product: f64,
    /// Interpolation shares out its lines in bundles of about so many nanoseconds.
    pub interpolation_bundle: f64,
    /// From this height on, one inversion for each pivot costs less than fraction-free steps.
    pub dividing_height: usize,
    /// From this size on, a matrix of word residues is eliminated in blocks.
    pub blocked_size: usize,
    /// An entry of a Macaulay matrix that fits so many bits, at most 32, is stored in half a word.
    pub narrow_entry_bits: u32,
    /// From this length on, transforms and the rows of matrices take eight lanes.
    pub wide_length: usize,
    /// Images take them unless that multiplies the number of primes by more than this.
    pub wide_waste: f64,
    /// Below so many nanoseconds, estimating the methods for a chain takes as long as the work.
    pub unplanned_chain: f64,
    /// Below so many, no structure can repay the search for it.
    pub plain_chain: f64,
    /// Below so many, images are not estimated…
    pub classical_chain: f64,
    /// …and below twice as many, if they would take so many points.
    pub classical_points: f64,
    /// Up to this degree, a chain of words that needs few primes is taken from images at once.
    pub small_degree: usize,
    /// From so many nanoseconds on, a chain modulo a wide prime may be taken over Z.
    pub lifted_field: f64,
    /// Contents and common factors are sought if a chain takes so many nanoseconds…
    pub structure: f64,
    /// …and so many times the search on top.
    pub structure_ratio: f64,
    /// From this ratio of the degrees on, the first remainder is taken by halves.
    pub lopsided_ratio: usize,
    /// Over Z, a polynomial of a higher degree is reduced term by term, and never laid out.
    pub powering_degree: usize,
    /// Under a modulus, that is done if its degree is so many times the steps of powering.
    pub powering_ratio: f64,
}

impl Cutoffs {
    pub const MEASURED: Cutoffs = Cutoffs {
        half_gcd: 64,
        schoolbook_quotient: 32,
        sorted_products: 48.0,
        heap_division: 400,
        interpolated_product: 1e6,
        interpolation_bundle: 50_000.0,
        dividing_height: 40,
        blocked_size: 8,
        narrow_entry_bits: 32,
        wide_length: 128,
        wide_waste: 1.25,
        unplanned_chain: 10_000.0,
        plain_chain: 60_000.0,
        classical_chain: 11_000.0,
        classical_points: 80.0,
        small_degree: 64,
        lifted_field: 10_000.0,
        structure: 200_000.0,
        structure_ratio: 4.0,
        lopsided_ratio: 12,
        powering_degree: 1 << 22,
        powering_ratio: 4.0,
    };

    /// Sends tiny input down the paths that are meant for large input.
    pub const EAGER: Cutoffs = Cutoffs {
        half_gcd: 1,
        schoolbook_quotient: 2,
        sorted_products: 2.0,
        heap_division: 30,
        interpolated_product: 0.0,
        interpolation_bundle: 20.0,
        dividing_height: 5,
        blocked_size: 1,
        narrow_entry_bits: 6,
        wide_length: 0,
        wide_waste: 2.0,
        unplanned_chain: 0.0,
        plain_chain: 0.0,
        classical_chain: 0.0,
        classical_points: 1.0,
        small_degree: 0,
        lifted_field: 0.0,
        structure: 0.0,
        structure_ratio: 0.0,
        lopsided_ratio: 1,
        powering_degree: 0,
        powering_ratio: 0.0,
    };
}
